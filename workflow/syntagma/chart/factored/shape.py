"""Recognising a factored grammar by its structure (Liu, Yang, Kim & Tu 2023).

Each nonterminal is one of three things. A phrase has one rule, which names two slots. A slot
rewrites as one phrase or one class, and the start symbol is a slot. A class rewrites as one word.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Longs
from syntagma.base.ragged import offsets_of
from syntagma.chart.factored.sums import padded
from syntagma.chart.rules import Rules

MIN_CHOICES = 200  # rules of slots, below which the sparse engine is as fast
MIN_DENSITY = 1 / 64  # of the possible rules of slots
MOST_CELLS = 4_000_000  # possible rules of slots


class FactoredShape(NamedTuple):
    """Where the rules go in `Matrices`. -1 stands for padding, or for a rule that there is not."""

    size: int  # phrases, padded
    children: Longs  # [child]: its nonterminal; phrases, then classes
    slots: Longs  # [slot]: its nonterminal; the start symbol is last
    binary: Longs  # [phrase]: its rule
    choices: Longs  # [child, slot]: the rule
    lexical: Longs  # the rules of the classes, by terminal
    lexical_offsets: Longs  # [terminal]: its first place in `lexical`
    classes: Longs  # [place in `lexical`]: the class


@lru_cache(maxsize=4)
def shape_of(rules: Rules) -> FactoredShape | None:
    """None unless the grammar is factored, and has enough of the rules that it could have."""
    shape = factored_shape(rules)
    if shape is None:
        return None
    enough = max(MIN_CHOICES, MIN_DENSITY * shape.choices.size)
    return shape if np.count_nonzero(shape.choices >= 0) >= enough else None


def factored_shape(rules: Rules) -> FactoredShape | None:
    if not len(rules.lhs) or not np.isin(rules.sizes, (1, 2)).all():
        return None
    firsts, lasts = rules.symbols[rules.offsets[:-1]], rules.symbols[rules.offsets[1:] - 1]
    binary = np.flatnonzero(rules.sizes == 2)
    lexical = np.flatnonzero((rules.sizes == 1) & (firsts < 0))
    unary = np.flatnonzero((rules.sizes == 1) & (firsts >= 0))
    phrases, classes = rules.lhs[binary], np.unique(rules.lhs[lexical])
    size = padded(len(phrases))
    children = np.append(_pad(phrases, size), _pad(classes, padded(len(classes))))
    slots = np.concatenate([_pad(firsts[binary], size), _pad(lasts[binary], size), [rules.start]])
    is_child = np.isin(np.arange(rules.n_nonterminals), children)
    if (
        not (len(phrases) and len(classes))
        or is_child.sum() < len(phrases) + len(classes)
        or min(firsts[binary].min(), lasts[binary].min()) < 0
        or is_child[np.append(slots[slots >= 0], rules.lhs[unary])].any()
        or not is_child[firsts[unary]].all()
        or len(children) * len(slots) > MOST_CELLS
    ):
        return None
    choices = _choices(rules.lhs[unary], firsts[unary], unary, children, slots)
    if choices is None:
        return None
    lexical = lexical[np.argsort(~firsts[lexical], kind="stable")]
    return FactoredShape(
        size,
        children,
        slots,
        _pad(binary, size),
        choices,
        lexical,
        offsets_of(np.bincount(~firsts[lexical], minlength=rules.n_terminals)),
        np.searchsorted(classes, rules.lhs[lexical]),
    )


def _pad(values: np.ndarray, size: int) -> Longs:
    return np.append(values, np.full(size - len(values), -1)).astype(np.int64)


def _choices(
    lhs: np.ndarray, rhs: np.ndarray, numbers: Longs, children: Longs, slots: Longs
) -> Longs | None:
    """The rule of each child and slot; None if a rule is there twice."""
    keys = rhs.astype(np.int64) << 32 | lhs
    order = np.argsort(keys)
    keys, numbers = np.append(keys[order], 2**62), np.append(numbers[order], -1)
    if not np.diff(keys).all():
        return None
    wanted = children[:, None] << 32 | slots
    places = keys.searchsorted(wanted)
    return np.where(keys[places] == wanted, numbers[places], -1)


def looked_up(probabilities: Floats, rules: Longs) -> Floats:
    return np.where(rules >= 0, probabilities[rules], 0.0)
