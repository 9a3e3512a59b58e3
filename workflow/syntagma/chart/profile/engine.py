"""The profile engine's Python side: a family's grammar on a batch of sequences."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Ints
from syntagma.base.errors import advice, warn
from syntagma.base.limits import limit
from syntagma.chart.profile.grammar import AS_MEMBER, AS_STRANGER, ENDING, GOING_ON, Recognised
from syntagma.chart.profile.kernels import Expected
from syntagma.chart.profile.model import Aligner, FilledChart, StatePath
from syntagma.chart.profile.states import NONE
from syntagma.chart.requests import Sentences

EXACT_CELLS, EXACT_BEST_CELLS = 30_000_000, 500_000  # A larger chart of sums or maxima is banded.
TAIL = 1e-10  # the least posterior, under the profile without its pairs, of a place within a band


class _Accounts(NamedTuple):
    """The two ways to derive a sequence: as a member of the family, and as an unrelated one."""

    solved: FilledChart | None  # as a member
    related_bits: float
    unrelated_bits: float

    @property
    def bits(self) -> float:
        return float(np.logaddexp2(self.related_bits, self.unrelated_bits))

    @property
    def is_member(self) -> bool:
        return self.related_bits >= self.unrelated_bits


class ProfileEngine:
    """Rules are numbered among the productions whose probability is not zero, as elsewhere."""

    def __init__(self, family: Recognised) -> None:
        self.family, probabilities = family, family.probabilities
        self.rules = np.cumsum(probabilities > 0) - 1
        with np.errstate(divide="ignore"):
            self.related_bits, self.unrelated_bits = np.log2(
                probabilities[[AS_MEMBER, AS_STRANGER]]
            )
        self.unrelated = probabilities[np.stack([GOING_ON, ENDING])]

    def aligner(self, text: Sentences) -> Aligner:
        sizes = np.diff(text.match_offsets)
        matches = np.zeros((len(sizes), 4))
        matches[np.repeat(np.arange(len(sizes)), sizes), text.matches] = 1
        return Aligner(self.family.profile, matches[:, self.family.terminals])

    def _sequences(self, text: Sentences) -> Iterator[tuple[Aligner, Ints]]:
        aligner = self.aligner(text)
        return ((aligner, text.tokens[start:end]) for start, end in zip(text.starts, text.ends))

    def _unrelated_choices(self, aligner: Aligner, tokens: Ints) -> Floats:
        """[position, base]: UNRELATED's probability of each base that the token may be."""
        is_last = np.arange(len(tokens)) == len(tokens) - 1
        going_on, ending = self.unrelated
        return aligner.matches[tokens] * np.where(is_last[:, None], ending, going_on)

    def _accounts(self, aligner: Aligner, tokens: Ints, maximise: bool) -> _Accounts:
        exact_cells = EXACT_BEST_CELLS if maximise else EXACT_CELLS
        solved = aligner.solve(tokens, TAIL, exact_cells, maximise)
        if not solved and len(tokens) and not any(aligner.charts(tokens, TAIL, exact_cells)):
            warn(
                f"a sequence whose chart is past the limit (chart_mb={limit('chart_mb')}) is taken "
                "as unrelated to the family. To search a long one, use 'syntagma scan'."
                + advice("To raise the limit", "limit", "chart_mb=N")
            )
        choices = self._unrelated_choices(aligner, tokens)
        with np.errstate(divide="ignore"):
            unrelated = np.log2(choices.max(axis=1) if maximise else choices.sum(axis=1)).sum()
        related = self.related_bits + solved.bits if solved else -np.inf
        unrelated = self.unrelated_bits + unrelated if len(tokens) else -np.inf
        return _Accounts(solved, related, unrelated)

    def bits(self, text: Sentences) -> Floats:
        return np.array(
            [self._accounts(*one, maximise=False).bits for one in self._sequences(text)]
        )

    def _expected(self, aligner: Aligner, tokens: Ints) -> tuple[float, Floats, Expected | None]:
        """Its bits, the posteriors of FAMILY's two productions, and its uses as a member."""
        found = self._accounts(aligner, tokens, maximise=False)
        both, bits = np.array([found.related_bits, found.unrelated_bits]), found.bits
        shares = np.exp2(both - bits) if bits > -np.inf else np.zeros(2)
        return bits, shares, found.solved and aligner.expected(found.solved)

    def expect(self, text: Sentences) -> tuple[Floats, Floats]:
        spelling, profile = self.family.spelling, self.family.profile
        bits, counts = np.empty(len(text.weights)), np.zeros(len(self.rules))
        for index, (aligner, tokens) in enumerate(self._sequences(text)):
            bits[index], shares, found = self._expected(aligner, tokens)
            related, unrelated = text.weights[index] * shares
            counts[[AS_MEMBER, AS_STRANGER]] += related, unrelated
            if unrelated > 0:
                choices = self._unrelated_choices(aligner, tokens)
                choices *= unrelated / choices.sum(axis=1, keepdims=True)
                counts[GOING_ON] += choices[:-1].sum(axis=0)
                counts[ENDING] += choices[-1]
            if found:
                left, right = aligner.sides
                slopes = found.emissions / np.where(aligner.sums > 0, aligner.sums, np.inf)
                uses = profile.emissions * (left.transpose(0, 2, 1) @ slopes @ right)
                emits = spelling.of_emissions != NONE
                counts[spelling.of_emissions[emits]] += related * uses[emits]
                counts[spelling.of_edges] += related * found.edges
        return bits, counts[self.family.probabilities > 0]

    def pairs(self, text: Sentences) -> list[Floats | None]:
        """Each sequence's base-pair posteriors; None where it has no parse."""
        found: list[Floats | None] = []
        for aligner, tokens in self._sequences(text):
            bits, shares, uses = self._expected(aligner, tokens)
            pairs = shares[AS_MEMBER] * uses.pairs if uses else np.zeros((len(tokens),) * 2)
            found.append(pairs if bits > -np.inf else None)
        return found

    def slots(self, text: Sentences) -> list[Ints | None]:
        """Each base's slot in its best alignment; None for a sequence that is unrelated."""
        return [
            aligner.slots(aligner.path(best.solved)) if best.solved and best.is_member else None
            for aligner, tokens in self._sequences(text)
            for best in [self._accounts(aligner, tokens, maximise=True)]
        ]

    def derivations(self, text: Sentences) -> Iterator[tuple[list[int], float]]:
        for aligner, tokens in self._sequences(text):
            best = self._accounts(aligner, tokens, maximise=True)
            bits = float(max(best.related_bits, best.unrelated_bits))
            if bits == -np.inf:
                productions = []
            elif best.solved and best.is_member:
                path = aligner.path(best.solved)
                productions = [AS_MEMBER, *self._productions(aligner, tokens, path)]
            else:
                bases = self._unrelated_choices(aligner, tokens).argmax(axis=1)
                productions = [AS_STRANGER, *GOING_ON[bases[:-1]], ENDING[bases[-1]]]
            yield self.rules[productions].tolist(), bits

    def _productions(self, aligner: Aligner, tokens: Ints, path: StatePath) -> list[int]:
        spelling, (left, right) = self.family.spelling, aligner.sides
        lefts, rights = (
            left[path.states, tokens[path.starts]],
            right[path.states, tokens[path.ends - 1]],
        )
        options = lefts[:, :, None] * self.family.profile.emissions[path.states] * rights[:, None]
        emitted = spelling.of_emissions.reshape(-1, 16)[
            path.states, options.reshape(-1, 16).argmax(1)
        ]
        moved = np.where(path.edges == NONE, NONE, spelling.of_edges[path.edges])
        both = np.column_stack([emitted, moved]).ravel()
        return both[both != NONE].tolist()
