"""A profile's probabilities, from the weighted rows of an alignment and Dirichlet priors."""

import numpy as np
from scipy.special import gammaln, softmax

from syntagma.base.arrays import Floats, Longs
from syntagma.base.jit import kernel
from syntagma.chart.profile import states as kinds
from syntagma.chart.profile.chain import Chain, estimate_moves
from syntagma.chart.profile.model import Profile
from syntagma.chart.profile.states import NONE, Consensus, States, hairpin_loops, states_of
from syntagma.corpus.pairs import SHORTEST_LOOP
from syntagma.induce.family.alignment import GAP, Alignment

CANONICAL = np.array([[0, 0, 0, 1], [0, 0, 1, 0], [0, 1, 0, 1], [1, 0, 1, 0]], bool)  # over acgu
_TRANSITION = np.eye(4)[[2, 3, 0, 1]]  # purine with purine, pyrimidine with pyrimidine

_MATCH, _INSERT, _DELETE, _HALF, _FLANK = range(5)
# Each kind of state's sort, and the imaginary uses of an edge by [sort left, sort reached].
_SORTS = np.array([_MATCH, _HALF, _HALF, _DELETE, _MATCH, _DELETE, _INSERT, _FLANK, _MATCH, _MATCH])
_EDGE_PRIORS = np.array(
    [
        [4.0, 0.08, 0.08, 0.04, 0.15],
        [1.0, 0.1, 0.08, 0.04, 0.0],
        [1.0, 0.06, 1.0, 0.1, 0.0],
        [1.0, 0.1, 0.25, 0.3, 0.0],
        [1.0, 0.0, 0.3, 0.1, 0.7],
    ]
)
_LOOP_GOES_ON, _END_IS_CUT = 5.0, 5.0  # in place of the table's
_EDGE_STRENGTH = 1.3  # a factor on them all


def _base_priors() -> Floats:
    """Columns that keep one base, mostly keep it, keep a kind of base, or are free."""
    one, kind = np.eye(4), (np.eye(4) + _TRANSITION)[:2]
    strict, loose = 8 * one + 0.04 * _TRANSITION + 0.04, 3.5 * one + 0.3 * _TRANSITION + 0.5
    return np.vstack([strict, loose, 2.5 * kind + 0.3, np.full((1, 4), 3.0)])


def _pair_priors() -> Floats:
    """Pairs that keep one pair, mostly keep it, change together, or often fail to pair."""
    usual = np.array([[0, 0, 0, 1], [0, 0, 1.4, 0], [0, 1.4, 0, 0.35], [1, 0, 0.35, 0]]).ravel()
    one = np.eye(16)[CANONICAL.ravel()]
    strict, loose = 8 * one + 0.04 * usual + 0.006, 3.5 * one + 0.4 * usual + 0.04
    return np.vstack([strict, loose, 1.5 * usual + 0.04, 1.5 * usual + 0.3, np.full(16, 0.2)])


def smoothed(counts: Floats, priors: Floats) -> Floats:
    """Each row's posterior mean under a mixture of Dirichlets, whose shares fit these rows."""
    both, totals = counts[:, None] + priors, priors.sum(axis=1)
    fits = (
        (gammaln(both) - gammaln(priors)).sum(axis=2) + gammaln(totals) - gammaln(both.sum(axis=2))
    )
    shares = np.ones(len(priors))
    for _ in range(3):
        members = softmax(fits + np.log(shares), axis=1)
        shares = members.sum(axis=0) + 2
    return np.einsum("rk,rkb->rb", members, both / both.sum(axis=2, keepdims=True))


def base_counts(alignment: Alignment, weights: Floats) -> Floats:
    """[column, base]"""
    cells = alignment.bases + (GAP + 1) * np.arange(alignment.size)
    counts = np.bincount(
        cells.ravel(), np.repeat(weights, alignment.size), (GAP + 1) * alignment.size
    )
    return counts.reshape(-1, GAP + 1)[:, :4].astype(float)


def composition(alignment: Alignment, weights: Floats) -> Floats:
    """Of inserted bases, drawn toward that of all the bases."""
    tokens, shares = alignment.corpus.tokens, weights[alignment.owners]
    everywhere = np.bincount(tokens, shares, 4)[:4] + 5
    counts = np.bincount(tokens, shares * (alignment.slots % 2 == 0), 4)[:4]
    counts += 200 * everywhere / everywhere.sum()
    return counts / counts.sum()


def estimate_chain(alignment: Alignment, weights: Floats) -> Chain:
    bases = smoothed(base_counts(alignment, weights), _base_priors())
    return Chain(estimate_moves(alignment.sizes, weights), bases / composition(alignment, weights))


def consensus_of(structure: str, alignment: Alignment, weights: Floats) -> Consensus:
    """The fullest columns of each hairpin loop are required."""
    filled, count = weights @ (alignment.places >= 0), SHORTEST_LOOP if "(" in structure else 1
    loops = [
        sorted(loop, key=lambda c: -round(float(filled[c]), 6))[:count]
        for loop in hairpin_loops(structure)
    ]
    return Consensus(structure, tuple(sorted(column for loop in loops for column in loop)))


def estimate_profile(alignment: Alignment, weights: Floats, consensus: Consensus) -> Profile:
    states = states_of(consensus)
    columns = smoothed(base_counts(alignment, weights), _base_priors())
    background = composition(alignment, weights)
    by_slot = np.tile(background, (2 * alignment.size + 2, 1))
    by_slot[1:-1:2], by_slot[NONE] = columns, np.eye(4)[0]
    emissions = by_slot[states.left_slots, :, None] * by_slot[states.right_slots, None, :]
    is_half = np.isin(states.kinds, (kinds.LEFT_ONLY, kinds.RIGHT_ONLY))
    by_slot[1:-1:2] = (columns + background) / 2
    emissions[is_half] = (
        by_slot[states.left_slots, :, None] * by_slot[states.right_slots, None, :]
    )[is_half]
    if (is_pair := states.kinds == kinds.PAIR).any():
        left, right = (
            alignment.bases[:, slots[is_pair] // 2, None] == np.arange(4)
            for slots in (states.left_slots, states.right_slots)
        )
        counts = np.einsum("r,rpa,rpb->pab", weights, left, right).reshape(-1, 16)
        emissions[is_pair] = smoothed(counts, _pair_priors()).reshape(-1, 4, 4)
    uses = _edge_priors(states, consensus.structure)
    _count_edges(states, alignment.sizes, weights, uses)
    return Profile(consensus, uses / np.bincount(states.owners, uses)[states.owners], emissions)


def _edge_priors(states: States, structure: str) -> Floats:
    """Imaginary uses, by what an edge leaves and what it reaches."""
    owners, targets = states.owners, states.targets
    source, target = _SORTS[states.kinds[owners]], _SORTS[states.kinds[targets]]
    priors, slots = _EDGE_PRIORS[source, target], np.maximum(states.left_slots, states.right_slots)
    # Hairpin loops take long inserts, and a family's unpaired ends are often cut short.
    gaps = [gap for loop in hairpin_loops(structure) for gap in range(loop.start, loop.stop + 1)]
    priors[owners == targets] = 1.0
    if "(" in structure:
        in_loop = (source == _INSERT) & np.isin(slots[owners] // 2, gaps)
        priors[in_loop & (owners == targets)] = _LOOP_GOES_ON
        first, last = structure.index("("), structure.rindex(")")
        is_end = (states.left_gaps < first) | (states.right_gaps > last + 1)
        skips_end = is_end & (states.kinds == kinds.NO_BASE)
        priors[(source == _DELETE) & (target == _DELETE) & skips_end[targets]] = _END_IS_CUT
    priors[(owners == targets) & (source == _FLANK)] = 4.0
    priors[(states.kinds[owners] == kinds.BRANCH) & (states.seconds == NONE)] = 0.02
    return _EDGE_STRENGTH * priors


@kernel
def _count_edges(states: States, sizes: Longs, weights: Floats, uses: Floats) -> None:
    """A row that lacks a required column goes on as if it had it."""
    for row in range(len(sizes)):
        left, before = sizes[row].copy(), np.cumsum(sizes[row] * (np.arange(sizes.shape[1]) % 2))
        pending = [0]
        while pending and weights[row] > 0:
            state = pending.pop()
            for slot in (states.left_slots[state], states.right_slots[state]):
                if slot != NONE:
                    left[slot] -= 1
            first, stop = states.edge_offsets[state], states.edge_offsets[state + 1]
            if first < stop:
                edge = _edge_taken(states, state, left, before)
                uses[edge] += weights[row]
                pending += [s for s in (states.targets[edge], states.seconds[edge]) if s != NONE]


@kernel
def _edge_taken(states: States, state: int, left: Longs, before: Longs) -> int:
    """The first edge whose state finds all its bases `left`. `before` counts the columns filled."""
    first, stop = states.edge_offsets[state], states.edge_offsets[state + 1]
    if states.kinds[state] == kinds.BRANCH:
        split = before[2 * states.right_gaps[states.targets[first]]]
        if split == before[2 * states.right_gaps[state]]:
            return first + 1
        return first + 2 if split == before[2 * states.left_gaps[state]] else first
    for edge in range(first, stop):
        a, b = states.left_slots[states.targets[edge]], states.right_slots[states.targets[edge]]
        if (a == NONE or left[a] > 0) and (b == NONE or left[b] > 0):
            return edge
    return stop - 1
