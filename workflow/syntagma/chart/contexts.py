"""Expected counts by context (Bockhorst & Craven 2001, section 4.2).

A context is a place in a right-hand side. Each context of a nonterminal has a slot for each of
that nonterminal's rules, and the engines fill one flat array of slots.
"""

from typing import NamedTuple

import numpy as np

from syntagma.base import limits
from syntagma.base.arrays import Floats, Longs
from syntagma.base.ragged import offsets_of, positions
from syntagma.chart.rules import Rules


class Slots(NamedTuple):
    offsets: Longs  # [place in `symbols`]: its first slot
    rules: Longs  # [slot]


def context_slots(rules: Rules) -> Slots:
    groups = offsets_of(np.bincount(rules.lhs, minlength=rules.n_nonterminals))
    starts = groups[np.maximum(rules.symbols, 0)]
    ends = groups[np.maximum(rules.symbols + 1, 0)]
    size = int((ends - starts).sum())
    limits.check("productions", size, f"counting {size:,} pairs of a context and a production")
    by_lhs = np.argsort(rules.lhs, kind="stable")
    return Slots(offsets_of(ends - starts), by_lhs[positions(starts, ends)])


def split_by_context(rules: Rules, probabilities: Floats, slots: Slots) -> tuple[Rules, Floats]:
    """The same distribution, from a grammar whose first rules are the slots.

    Each context becomes a nonterminal, and so does each right-hand side. A slot's rule rewrites
    its context as its right-hand side.
    """
    n_rules, n_slots = len(rules.lhs), len(slots.rules)
    used = rules.symbols >= 0
    contexts = n_rules + np.cumsum(used) - 1
    start = n_rules + int(used.sum())
    first = np.flatnonzero(rules.lhs == rules.start)
    lhs = [
        np.repeat(contexts, np.diff(slots.offsets)),
        np.full(len(first), start),
        np.arange(n_rules),
    ]
    symbols = [slots.rules, first, np.where(used, contexts, rules.symbols)]
    split = Rules(
        start + 1,
        rules.n_terminals,
        start,
        np.concatenate(lhs).astype(np.int32),
        offsets_of(np.concatenate([np.ones(n_slots + len(first)), rules.sizes])),
        np.concatenate(symbols).astype(np.int32),
    )
    return split, np.concatenate(
        [probabilities[slots.rules], probabilities[first], np.ones(n_rules)]
    )
