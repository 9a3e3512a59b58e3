"""The rounds that alternate between alignment and structure (Eddy & Durbin 1994).

Each sequence is realigned to a model of the others, so it cannot hold itself in a wrong place, and
its score is a held-out one. Alignments are drawn from the posterior, which shakes them loose.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.random import Generator, default_rng

from syntagma.base.arrays import Bools, Floats, Ints
from syntagma.base.seeds import derive
from syntagma.base.threads import ordered_map
from syntagma.chart.profile import chain_kernels
from syntagma.chart.profile.chain import Chain, estimate_moves
from syntagma.chart.profile.model import Aligner
from syntagma.corpus import Corpus
from syntagma.corpus.alphabets import IUPAC
from syntagma.induce.family.alignment import Alignment
from syntagma.induce.family.estimation import (
    composition,
    consensus_of,
    estimate_chain,
    estimate_profile,
)
from syntagma.induce.family.pairing import consensus_structure

GROUPS = 3  # each is realigned to a model of the other two
NEAR_COPY = 0.9  # the identity at which sequences go in one group
TEMPER = 0.35  # on the counts while searching, so that a poor alignment does not harden
BONUS = 3.0  # on a pair that a sequence is sure to make alone
TAIL = 1e-4  # for bands
MARKS = 0.5  # the power on how well a base's pairing fits its column's, in the chain
_LEAST_SHARE = 0.25  # The bonuses on pairs raise every score, even those of strangers.
_LEAST_MEDIAN = 10.0  # bits, before any sequence is called unrelated to the rest


class Fit(NamedTuple):
    alignment: Alignment
    bits: Floats  # each sequence's held-out log-odds, against the composition of them all
    structure: str = ""
    least_share: float = 0.0  # of the median's bits, for a sequence to be related

    @property
    def unrelated(self) -> Bools:
        typical = np.median(self.bits)
        return (self.bits < self.least_share * typical) & (typical > _LEAST_MEDIAN)

    @property
    def weights(self) -> Floats:
        return self.alignment.weights * ~self.unrelated

    @property
    def score(self) -> float:
        return float(np.maximum(self.bits, 0).mean())


def base_matches(corpus: Corpus) -> Floats:
    """[token, base]: 1 where the token may be that base."""
    return np.array([[base in IUPAC[code] for base in "acgt"] for code in corpus.vocabulary], float)


class Family:
    """Sequences, with each one's base-pair probabilities if they are to guide the alignment."""

    def __init__(self, corpus: Corpus, folds: Sequence[Floats] = ()) -> None:
        self.corpus, self.folds, self.matches = corpus, folds, base_matches(corpus)
        counts = np.bincount(corpus.tokens, minlength=4)[:4] + 1
        self.background = counts / counts.sum()
        token_bits = np.log2(self.matches @ self.background)[corpus.tokens]
        self.chance = np.bincount(corpus.owners, token_bits)

    @cached_property
    def marks(self) -> Floats:
        """[token, 3]: how likely each base is to open a pair, to close one, or to be unpaired."""
        if not self.folds:
            return np.full((len(self.corpus.tokens), 3), 1 / 3)
        opens, closes = (np.concatenate([p.sum(axis=axis) for p in self.folds]) for axis in (1, 0))
        return np.column_stack([opens, closes, np.maximum(1 - opens - closes, 0)])

    @cached_property
    def usual_marks(self) -> Floats:
        return self.marks.mean(axis=0) + 1e-3

    @cached_property
    def bonuses(self) -> list[Floats]:
        """A factor on each pair of a sequence, which draws its own helices into the consensus."""
        return [1 + BONUS * np.sqrt(pairs) for pairs in self.folds]

    def _own(self, index: int) -> slice:
        return slice(*self.corpus.offsets[index : index + 2])

    def started(self, index: int, random: Generator) -> Fit:
        """Every sequence aligned to one of them."""
        size, own = self.corpus.lengths[index], self.matches[self.corpus[index]]
        bases = 0.55 * own / own.sum(axis=1, keepdims=True) + 0.45 * self.background
        moves = estimate_moves(np.zeros((0, 2 * size + 1), np.int64), np.zeros(0))
        chain = Chain(moves, bases / self.background)
        marks = 0.6 * self.marks[self._own(index)] + 0.4 * self.usual_marks
        rows = range(len(self.corpus))
        slots = [self._drawn(row, chain, marks, self.background, random)[0] for row in rows]
        return Fit(Alignment(self.corpus, np.concatenate(slots), size), np.zeros(len(slots)))

    def _drawn(
        self, index: int, chain: Chain, marks: Floats, inserted: Floats, random: Generator
    ) -> tuple[Ints, float]:
        """A sequence's slots and log-odds, under a chain whose columns have these `marks`."""
        tokens, bases = self.corpus[index], self.matches * inserted
        odds = (bases @ chain.odds.T / bases.sum(axis=1, keepdims=True))[tokens]
        odds *= (self.marks[self._own(index)] @ (marks / self.usual_marks).T) ** MARKS
        table, _, bits = chain_kernels.forward(chain.moves, odds)
        slots = chain_kernels.sample_slots(chain.moves, table, random.random(sum(table.shape)))
        return slots, bits + np.log2(bases.sum(axis=1))[tokens].sum() - self.chance[index]

    def chain_round(self, fit: Fit, random: Generator) -> Fit:
        """Realign without pairs, which is quick."""
        weights = fit.weights
        alignment, bits = fit.alignment.revised(weights), np.zeros(len(weights))
        for group in _groups(alignment, random):
            others, slots = TEMPER * weights * ~group, alignment.slots.copy()
            chain, inserted = estimate_chain(alignment, others), composition(alignment, others)
            marks = np.tile(self.usual_marks, (2 * alignment.size + 1, 1))
            np.add.at(marks, slots, others[alignment.owners, None] * self.marks)
            marks = (marks / marks.sum(axis=1, keepdims=True))[1::2]
            for row in np.flatnonzero(group).tolist():
                slots[self._own(row)], bits[row] = self._drawn(row, chain, marks, inserted, random)
            alignment = Alignment(self.corpus, slots, alignment.size)
        return Fit(alignment, bits)

    def structured(self, fit: Fit, into_flanks: bool = True) -> Fit:
        """With its consensus columns and structure chosen again."""
        return self.paired(fit._replace(alignment=fit.alignment.revised(fit.weights, into_flanks)))

    def paired(self, fit: Fit) -> Fit:
        return fit._replace(structure=consensus_structure(fit.alignment, fit.weights, self.folds))

    def profile_round(self, fit: Fit, random: Generator, best: bool = False) -> Fit:
        """Realign under the fit's structure. With `best`, alignments are not drawn but the best."""
        weights, alignment, bits = fit.weights, fit.alignment, np.full(len(fit.bits), -100.0)
        consensus = consensus_of(fit.structure, alignment, weights)
        for group in _groups(alignment, random):
            others, slots = TEMPER * weights * ~group, alignment.slots.copy()
            profile = estimate_profile(alignment, others, consensus)
            aligner = Aligner(profile, self.matches, estimate_chain(alignment, others))
            for row in np.flatnonzero(group).tolist():
                bonus = self.bonuses[row] if self.folds else None
                if solved := aligner.solve(self.corpus[row], TAIL, maximise=best, bonus=bonus):
                    path = aligner.path(solved, None if best else random)
                    slots[self._own(row)] = aligner.slots(path)
                    bits[row] = solved.bits - self.chance[row]
            alignment = Alignment(self.corpus, slots, alignment.size)
        return Fit(alignment, bits, fit.structure, _LEAST_SHARE if self.folds else 0.0)


def chain_search(family: Family, seed: int, starts: int, rounds: int) -> list[Fit]:
    """Alignments without pairs, from sequences of ordinary length, best first."""
    lengths = family.corpus.lengths
    usual = np.argsort(np.abs(lengths - np.median(lengths)), kind="stable")
    origins = default_rng(seed).permutation(usual[: max(starts, len(usual) // 2)])

    def attempt(number: int) -> Fit:
        random = default_rng(derive(seed, "chain", number))
        fit = family.started(origins[number % len(origins)], random)
        for _ in range(rounds):
            fit = family.chain_round(fit, random)
        return fit

    return sorted(ordered_map(attempt, range(starts)), key=lambda fit: -fit.score)


def _groups(alignment: Alignment, random: Generator) -> list[Bools]:
    ranks = np.unique((alignment.identities >= NEAR_COPY).argmax(axis=1), return_inverse=True)[1]
    if ranks.max() < GROUPS:
        ranks = np.arange(len(ranks))
    group = random.permutation(ranks.max() + 1)[ranks] % GROUPS
    return [group == number for number in np.unique(group)]
