"""A covariance model's probabilities, and running it on one sequence."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.jit import kernel
from syntagma.base.limits import limit
from syntagma.base.ragged import offsets_of
from syntagma.chart.profile import chain_kernels
from syntagma.chart.profile.chain import Chain, estimate_moves
from syntagma.chart.profile.kernels import (
    BandedChart,
    Expected,
    StateWeights,
    fill_inside,
    fill_outside,
    trace,
)
from syntagma.chart.profile.states import FLANK, NONE, Consensus, States, states_of

_SAMPLES = 2000  # alignments drawn from the model, to estimate its chain from
_CELL_BYTES = 16  # an inside value and an outside one


@dataclass(frozen=True, eq=False)
class Profile:
    """`emissions` is [state, left base, right base], with base 0 on a side that emits nothing."""

    consensus: Consensus
    edges: Floats
    emissions: Floats

    @cached_property
    def states(self) -> States:
        return states_of(self.consensus)

    @property
    def background(self) -> Floats:
        """The bases of the flanks."""
        return np.maximum(self.emissions[np.argmax(self.states.kinds == FLANK), :, 0], 1e-3)

    @cached_property
    def chain(self) -> Chain:
        states, slots = self.states, 2 * len(self.consensus.structure) + 1
        sizes, uses = np.zeros((_SAMPLES, slots), np.int64), np.full(len(states.kinds), 1e-3)
        _draw_alignments(states, self.edges, sizes, uses)
        bases = np.full((slots + 1, 4), 1e-9)  # NONE picks the last row.
        np.add.at(bases, states.left_slots, uses[:, None] * self.emissions.sum(axis=2))
        np.add.at(bases, states.right_slots, uses[:, None] * self.emissions.sum(axis=1))
        odds = bases[1:slots:2] / bases[1:slots:2].sum(axis=1, keepdims=True) / self.background
        return Chain(estimate_moves(sizes, np.ones(_SAMPLES)), odds)


@kernel
def _draw_edge(edges: Floats, first: int, stop: int) -> int:
    edge, luck = first, np.random.random() - edges[first]
    while luck > 0 and edge + 1 < stop:
        edge += 1
        luck -= edges[edge]
    return edge


@kernel
def _draw_alignments(states: States, edges: Floats, sizes: Longs, uses: Floats) -> None:
    """Draw a parse for each row of `sizes`, and count the bases in each slot and states' uses."""
    np.random.seed(0)
    for row in sizes:
        pending = [0]
        while pending:
            state = pending.pop()
            uses[state] += 1
            for slot in (states.left_slots[state], states.right_slots[state]):
                if slot != NONE:
                    row[slot] += 1
            edge, stop = states.edge_offsets[state], states.edge_offsets[state + 1]
            if edge < stop and uses[state] < 1000 * len(sizes):  # An insert may loop for ever.
                edge = _draw_edge(edges, edge, stop)
                pending += [s for s in (states.targets[edge], states.seconds[edge]) if s != NONE]


class StatePath(NamedTuple):
    """A parse, parents first. A state with no edges has NONE."""

    states: Longs
    edges: Longs
    starts: Longs
    ends: Longs


class FilledChart(NamedTuple):
    chart: BandedChart
    weights: StateWeights
    bits: float


class Aligner:
    """Runs a profile on sequences whose token t may be any base b for which `matches[t, b]`."""

    def __init__(self, profile: Profile, matches: Floats, chain: Chain | None = None) -> None:
        self.profile, self.states, self.matches = profile, profile.states, matches
        self.chain = chain or profile.chain
        background = matches * profile.background
        self.token_bits = np.log2(np.maximum(background.sum(axis=1), 1e-9))
        self.token_odds = (
            np.maximum(background @ self.chain.odds.T, 1e-30) / np.exp2(self.token_bits)[:, None]
        )
        self._cells = np.empty(0)

    @cached_property
    def sides(self) -> tuple[Floats, Floats]:
        """[state, token, base] for the left and the right: what each token can be there."""
        silent = np.broadcast_to(np.eye(4)[0], self.matches.shape)
        left, right = (
            np.where((slots != NONE)[:, None, None], self.matches, silent)
            for slots in (self.states.left_slots, self.states.right_slots)
        )
        return left, right

    @cached_property
    def sums(self) -> Floats:
        return self.sides[0] @ self.profile.emissions @ self.sides[1].transpose(0, 2, 1)

    @cached_property
    def maxima(self) -> Floats:
        left, right = self.sides
        by_left = (left[..., None] * self.profile.emissions[:, None]).max(axis=2)
        return (by_left[:, :, None] * right[:, None]).max(axis=3)

    def charts(
        self, tokens: Ints, tail: float, exact_cells: int = 0, local: Chain | None = None
    ) -> Iterator[BandedChart]:
        """Empty charts to try in turn: within the chain's bands, and then whole if that fits.

        A whole chart of up to `exact_cells` comes alone, and one past the memory limit is left
        out. Each is valid until the next is made.
        """
        most_cells = limit("chart_mb") * 10**6 // _CELL_BYTES
        moves, odds = (local or self.chain).moves, self.token_odds[tokens]
        table, divisors, bits = chain_kernels.forward(moves, odds)
        scale = 2.0 ** -((bits + self.token_bits[tokens].sum()) / len(tokens))
        whole = np.repeat([[0], [len(tokens)]], len(moves), axis=1)
        choices = [whole]
        if len(self.states.kinds) * (len(tokens) + 1) ** 2 > min(exact_cells, most_cells):
            lows, highs = chain_kernels.bands(moves, odds, table, divisors, tail)
            if local:  # The chain's flanks are no part of the span.
                lows[0], highs[-1] = lows[1] - 1, highs[-2] + 1
            choices.insert(0, np.clip([lows, highs], 0, len(tokens)))
        for lows, highs in choices:
            widths = np.maximum(highs - lows + 1, 0)
            firsts = offsets_of(widths[self.states.left_gaps] * widths[self.states.right_gaps])
            if firsts[-1] <= most_cells:
                if len(self._cells) < firsts[-1]:
                    self._cells = np.empty(firsts[-1] + firsts[-1] // 4)
                yield BandedChart(tokens, lows, highs, firsts, self._cells[: firsts[-1]], scale)

    def solve(
        self,
        tokens: Ints,
        tail: float,
        exact_cells: int = 0,
        maximise: bool = False,
        bonus: Floats | None = None,
    ) -> FilledChart | None:
        """The filled chart of a whole sequence; None if no parse is found."""
        emissions = self.maxima if maximise else self.sums
        weights = StateWeights(
            self.profile.edges, emissions, np.empty((0, 0)) if bonus is None else bonus
        )
        for chart in self.charts(tokens, tail, exact_cells) if len(tokens) else ():
            fill_inside(self.states, weights, chart, maximise)
            if chart.lows[0] == 0 and chart.highs[-1] == len(tokens):
                root = chart.inside[len(tokens) - chart.lows[-1]]
                if 0 < root < np.inf:
                    return FilledChart(
                        chart, weights, np.log2(root) - len(tokens) * np.log2(chart.scale)
                    )
        return None

    def path(self, solved: FilledChart, random: np.random.Generator | None = None) -> StatePath:
        """The best parse of a maximised chart, or a `random` one of a summed chart."""
        most = len(self.states.kinds) + len(solved.chart.tokens)
        rows, stack = np.empty((most, 4), np.int64), np.empty((most, 3), np.int64)
        luck = np.full(most, -1.0) if random is None else random.random(most)
        count = trace(self.states, solved.weights, solved.chart, luck, stack, rows)
        return StatePath(*rows[:count].T)

    def slots(self, path: StatePath) -> Ints:
        """The slot of each base."""
        slots = np.empty(path.ends[0], np.int32)
        lefts, rights = self.states.left_slots[path.states], self.states.right_slots[path.states]
        slots[path.starts[lefts != NONE]] = lefts[lefts != NONE]
        slots[path.ends[rights != NONE] - 1] = rights[rights != NONE]
        return slots

    def expected(self, solved: FilledChart) -> Expected:
        size = len(solved.chart.tokens)
        found = Expected(
            np.zeros(len(self.profile.edges)), np.zeros_like(self.sums), np.zeros((size, size))
        )
        fill_outside(
            self.states, solved.weights, solved.chart, np.zeros_like(solved.chart.inside), found
        )
        return found
