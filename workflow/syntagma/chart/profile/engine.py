"""The profile engine's Python side: a family's grammar on a batch of sequences."""

from collections.abc import Iterator

import numpy as np

from syntagma.base.arrays import Floats, Ints
from syntagma.base.errors import advice, warn
from syntagma.base.limits import limit
from syntagma.chart.profile.grammar import Recognised
from syntagma.chart.profile.kernels import Expected
from syntagma.chart.profile.model import Aligner, Path, Solved
from syntagma.chart.profile.states import NONE
from syntagma.chart.requests import Sentences

EXACT_CELLS, EXACT_BEST_CELLS = 30_000_000, 500_000  # A larger chart of sums or maxima is banded.
TAIL = 1e-10  # the least posterior, under the profile without its pairs, of a place within a band


class ProfileEngine:
    """Rules are numbered among the productions whose probability is not zero, as elsewhere."""

    def __init__(self, family: Recognised) -> None:
        self.family, probabilities = family, family.probabilities
        self.rules = np.cumsum(probabilities > 0) - 1
        with np.errstate(divide="ignore"):
            self.related_bits, self.unrelated_bits = np.log2(probabilities[:2])
        self.unrelated = probabilities[2:10].reshape(2, 4)  # [goes on or ends, base]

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
        return aligner.matches[tokens] * self.unrelated[is_last.astype(int)]

    def _both(self, aligner: Aligner, tokens: Ints, maximise: bool) -> tuple[Solved | None, Floats]:
        """The chart, and the sequence's bits as a member and as an unrelated sequence."""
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
        return solved, np.array(
            [related, self.unrelated_bits + unrelated if len(tokens) else -np.inf]
        )

    def bits(self, text: Sentences) -> Floats:
        return np.array(
            [np.logaddexp2(*self._both(*one, False)[1]) for one in self._sequences(text)]
        )

    def _expected(self, aligner: Aligner, tokens: Ints) -> tuple[float, Floats, Expected | None]:
        """Its bits, the posteriors of FAMILY's two productions, and its uses as a member."""
        solved, both = self._both(aligner, tokens, False)
        bits = float(np.logaddexp2(*both))
        shares = np.exp2(both - bits) if bits > -np.inf else np.zeros(2)
        return bits, shares, solved and aligner.expected(solved)

    def expect(self, text: Sentences) -> tuple[Floats, Floats]:
        spelling, profile = self.family.spelling, self.family.profile
        bits, counts = np.empty(len(text.weights)), np.zeros(len(self.rules))
        for index, (aligner, tokens) in enumerate(self._sequences(text)):
            bits[index], shares, found = self._expected(aligner, tokens)
            related, unrelated = text.weights[index] * shares
            counts[:2] += related, unrelated
            if unrelated > 0:
                choices = self._unrelated_choices(aligner, tokens)
                choices *= unrelated / choices.sum(axis=1, keepdims=True)
                counts[2:10] += np.append(choices[:-1].sum(axis=0), choices[-1])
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
            pairs = shares[0] * uses.pairs if uses else np.zeros((len(tokens),) * 2)
            found.append(pairs if bits > -np.inf else None)
        return found

    def slots(self, text: Sentences) -> list[Ints | None]:
        """Each base's slot in its best alignment; None for a sequence that is unrelated."""
        return [
            aligner.slots(aligner.path(solved)) if solved and both[0] >= both[1] else None
            for aligner, tokens in self._sequences(text)
            for solved, both in [self._both(aligner, tokens, True)]
        ]

    def derivations(self, text: Sentences) -> Iterator[tuple[list[int], float]]:
        for aligner, tokens in self._sequences(text):
            solved, both = self._both(aligner, tokens, True)
            if both.max() == -np.inf:
                productions = []
            elif solved and both[0] >= both[1]:
                productions = [0, *self._productions(aligner, tokens, aligner.path(solved))]
            else:
                bases = self._unrelated_choices(aligner, tokens).argmax(axis=1)
                productions = [1, *(2 + bases[:-1]), 6 + bases[-1]]
            yield self.rules[productions].tolist(), float(both.max())

    def _productions(self, aligner: Aligner, tokens: Ints, path: Path) -> list[int]:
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
