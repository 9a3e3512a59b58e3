"""What the search is given: distinct sequences of plain tokens, and no more than it can afford."""

from dataclasses import replace

import numpy as np

from syntagma.base.errors import InputError
from syntagma.corpus import Corpus
from syntagma.corpus.alphabets import LETTERS
from syntagma.corpus.matching import terminal_matches

LONGEST_SEQUENCE = 1_000
SAMPLE_TOKENS = 60_000
SAMPLE_WORDS = 2_000
SAMPLE_SPLITS = 60_000_000  # the sum of the cubes of the lengths, which bounds the work of parsing
LEAST_SAMPLE = 10


def learnable(corpus: Corpus, seed: int) -> Corpus:
    """The distinct sequences with their counts. An ambiguous residue becomes one that it allows."""
    if len(corpus) and corpus.lengths.max() > LONGEST_SEQUENCE:
        index = int(np.argmax(corpus.lengths > LONGEST_SEQUENCE))
        raise InputError(
            f"{corpus.place(index)}: {corpus.lengths[index]:,} tokens is past the "
            f"{LONGEST_SEQUENCE:,} that learn takes in one sequence. Cut it into sentences or "
            "windows, or use 'syntagma motifs' or 'syntagma adios'."
        )
    kept = (corpus.lengths > 0) & (corpus.weights > 0)
    if not kept.any():
        raise InputError(
            f"{corpus.source} has no tokens to learn from. Give at least one sequence."
        )
    corpus = corpus.take(kept)
    if corpus.kind in LETTERS:
        corpus = _resolved(corpus, seed)
    return corpus.distinct()


def _resolved(corpus: Corpus, seed: int) -> Corpus:
    plain, tokens = corpus.vocabulary[: len(LETTERS[corpus.kind])], corpus.tokens.copy()
    random = np.random.default_rng(seed)
    for token, options in enumerate(terminal_matches(corpus, plain)):
        if token >= len(plain) and options:
            places = np.flatnonzero(corpus.tokens == token)
            tokens[places] = random.choice(options, len(places))
    return replace(corpus, tokens=tokens)


def sample_of(corpus: Corpus, seed: int) -> Corpus:
    """The corpus if it is within the limits, and otherwise as large a random part as is."""
    order = np.random.default_rng(seed).permutation(len(corpus))
    # One very long sequence must not crowd out hundreds of ordinary ones.
    order = order[np.argsort(corpus.lengths[order] ** 3 > SAMPLE_SPLITS / 50, kind="stable")]
    shuffled = corpus.take(order)
    first_uses = np.sort(np.unique(shuffled.tokens, return_index=True)[1])
    fits = (
        (shuffled.offsets[1:] <= SAMPLE_TOKENS)
        & (np.searchsorted(first_uses, shuffled.offsets[1:]) <= SAMPLE_WORDS)
        & (np.cumsum(shuffled.lengths**3) <= SAMPLE_SPLITS)
    )
    return corpus.take(np.sort(order[: max(LEAST_SAMPLE, np.count_nonzero(fits))]))
