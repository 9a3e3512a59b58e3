"""Warnings that an alignment's sequences may not be one family on one strand."""

import numpy as np
from numpy.random import default_rng

from syntagma.base.arrays import Bools, Floats
from syntagma.base.errors import some, warn
from syntagma.chart.profile import chain_kernels
from syntagma.induce.family.estimation import composition, estimate_chain
from syntagma.induce.family.kinship import spare_bits
from syntagma.induce.family.search import TEMPER, Family, Fit, base_matches

FEWEST_IN_GROUP = 4
STRAND_BITS = 8.0  # by which the reverse complement must fit better


def warn_of_mixture(fit: Fit) -> None:
    """One warning at most, about the sequences that were kept."""
    corpus, is_kept = fit.alignment.corpus, ~fit.unrelated
    if len(corpus) < 2:
        return
    if spare_bits(Family(corpus).chain_round(fit, default_rng(0))) < 0:
        warn(
            f"{corpus.source}: a profile predicts these sequences hardly better than a Markov "
            "chain, so they may not be one family. Sort them into families, or cut them down to "
            "the RNA itself. To find short shared patterns, use 'syntagma motifs'."
        )
        return
    minority = _minority(fit)
    if min(minority.sum(), (is_kept & ~minority).sum()) < FEWEST_IN_GROUP:
        return
    forward, backward = _bits_under(fit, is_kept & ~minority)
    names = np.array(corpus.ids)
    if (flipped := backward > np.maximum(forward, 0) + STRAND_BITS).any():
        warn(
            f"{corpus.source}: {flipped.sum():,} sequences fit the rest better as their reverse "
            f"complements: {some(names[flipped].tolist())}. Put them all on one strand."
        )
    elif max(np.median(forward[minority]), np.median(_bits_under(fit, minority)[0, ~minority])) < 0:
        warn(
            f"{corpus.source}: {minority.sum():,} sequences resemble each other and hardly the "
            f"rest: {some(names[minority].tolist())}. If they are another family, learn each apart."
        )


def warn_of_strangers(fit: Fit) -> None:
    corpus, strangers = fit.alignment.corpus, fit.unrelated
    if strangers.any():
        forward, backward = _bits_under(fit, ~strangers)[:, strangers]
        flipped = np.count_nonzero(backward > np.maximum(forward, 0) + STRAND_BITS)
        warn(
            f"{corpus.source}: {strangers.sum():,} of {len(corpus):,} sequences look unrelated to "
            f"the rest, and are left out: {some(np.array(corpus.ids)[strangers].tolist(), 100)}."
            + (f" The reverse complements of {flipped:,} of them would fit." if flipped else "")
        )


def _minority(fit: Fit) -> Bools:
    """The smaller side of the main axis along which the rows that were kept differ."""
    rows = np.flatnonzero(~fit.unrelated)
    alike = fit.alignment.identities[np.ix_(rows, rows)]
    np.fill_diagonal(alike, np.median(alike))
    centred = alike - alike.mean(axis=0) - alike.mean(axis=1)[:, None] + alike.mean()
    axis = np.linalg.eigh(centred).eigenvectors[:, -1]
    side = axis > (axis.min() + axis.max()) / 2
    return np.isin(np.arange(len(fit.bits)), rows[side if side.mean() <= 0.5 else ~side])


def _bits_under(fit: Fit, rows: Bools) -> Floats:
    """[strand, sequence]: log-odds under the profile of some rows, without its pairs."""
    weights = fit.alignment.weights * rows
    alignment, corpus = fit.alignment.revised(weights), fit.alignment.corpus
    chain, matches = estimate_chain(alignment, TEMPER * weights), base_matches(corpus)
    bits = np.empty((2, len(corpus)))
    for strand, step in enumerate((1, -1)):  # The bases in reverse order are their complements.
        bases = matches[:, ::step] * composition(alignment, weights)
        odds = bases @ chain.odds.T / bases.sum(axis=1, keepdims=True)
        for index in range(len(corpus)):
            bits[strand, index] = chain_kernels.forward(chain.moves, odds[corpus[index][::step]])[2]
    return bits
