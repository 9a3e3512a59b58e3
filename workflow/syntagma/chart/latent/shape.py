"""Recognising a treebank grammar, and reading the names of its nonterminals.

The start symbol chooses among several whole grammars, the members. `NP^b011` is the subtype 011 of
the category NP in member b, and the plain member has the bare names. A phrase rewrites as one or
two symbols of its member, with no unary cycle among categories. A tag rewrites as a word or as a
word class, such as `NN/ing`, which all members share and which rewrites as a word.
"""

import re
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.chart.latent.forest import SUBTYPES
from syntagma.chart.rules import Rules
from syntagma.grammar import Grammar

CLASS_MARK = "/"
PARENT, LEFT, RIGHT = range(3)  # the rows of `Layers.sides`
_SUBTYPE = re.compile(r"(.+)\^([a-z])([01]*)")


class Name(NamedTuple):
    category: str
    member: str = ""
    path: str = ""  # the side that it took at each split

    @classmethod
    def read(cls, name: str) -> "Name":
        parts = _SUBTYPE.fullmatch(name)
        return cls(*parts.groups()) if parts else cls(name)

    def __str__(self) -> str:
        return f"{self.category}^{self.member}{self.path}" if self.member else self.category


class Layers(NamedTuple):
    """Rules are numbered as in `Rules`. Categories are in the order of `BinaryRules`."""

    names: list[Name]  # [nonterminal]
    categories: Ints  # [nonterminal]; -1 for the start symbol and the word classes
    n_phrases: int  # among categories
    n_categories: int
    sides: Ints  # [PARENT, LEFT or RIGHT; rule]. LEFT may be ~word, and RIGHT -1 for no child.
    probabilities: Floats
    choices: Longs  # the rules of the start symbol
    phrasal: Longs  # the rules of phrases
    links: Longs  # from a tag to a word class
    lexical: Longs  # from a tag or a word class to a word


def layers_of(grammar: Grammar) -> Layers | None:
    """None if the grammar has another shape."""
    rules = Rules.of(grammar)
    if not np.isin(rules.sizes, (1, 2)).all() or (rules.symbols == rules.start).any():
        return None
    firsts, lasts = rules.symbols[rules.offsets[:-1]], rules.symbols[rules.offsets[1:] - 1]
    is_binary, is_word = rules.sizes == 2, firsts < 0
    sides = np.stack([rules.lhs, firsts, np.where(is_binary, lasts, -1)])
    names = [Name.read(name) for name in grammar.nonterminals]
    is_class = np.array([CLASS_MARK in name for name in grammar.nonterminals])
    is_link, is_choice = ~is_word & is_class[firsts.clip(0)], rules.lhs == rules.start
    is_phrasal = ~(is_word | is_link | is_choice)
    if (
        (is_binary & (~is_phrasal | (lasts < 0) | is_class[lasts.clip(0)])).any()
        or (is_class[rules.lhs] & ~is_word).any()
        or (is_choice & (is_word | is_link)).any()
    ):
        return None
    has_category = ~is_class & (np.arange(len(names)) != rules.start)
    order = _categories(names, has_category, sides[:, is_phrasal], firsts[is_choice])
    if order is None:
        return None
    categories, n_phrases = order
    layers = Layers(
        names,
        categories,
        n_phrases,
        int(categories.max()) + 1,
        sides,
        grammar.probabilities[grammar.probabilities > 0],
        *(np.flatnonzero(mask) for mask in (is_choice, is_phrasal, is_link, is_word)),
    )
    return layers if _has_members(layers) else None


def _categories(
    names: list[Name], has_category: Bools, phrasal: Ints, tops: Ints
) -> tuple[Ints, int] | None:
    """Each nonterminal's category, and how many of them are phrases. The top one is 0."""
    found = np.unique([name.category for name in names], return_inverse=True)[1]
    parents, children = found[phrasal[PARENT]], found[phrasal[LEFT]]
    phrases, top = np.unique(parents).tolist(), set(found[tops].tolist())
    sorter = TopologicalSorter({phrase: top - {phrase} for phrase in phrases})
    is_chain = (phrasal[RIGHT] < 0) & np.isin(children, phrases)
    for parent, child in np.unique([parents[is_chain], children[is_chain]], axis=1).T.tolist():
        sorter.add(child, parent)
    try:
        order = list(sorter.static_order())
    except CycleError:
        return None
    if len(top) != 1 or not top <= set(phrases):
        return None
    order += np.setdiff1d(found[has_category], phrases).tolist()
    numbers = np.zeros(len(names), np.int32)
    numbers[order] = np.arange(len(order))
    return np.where(has_category, numbers[found], np.int32(-1)), len(phrases)


def _has_members(layers: Layers) -> bool:
    """Whether members keep to themselves, tags alone have words, and the subtypes fit a vector."""
    members = np.unique([name.member for name in layers.names], return_inverse=True)[1]
    parents, lefts, rights = layers.sides[:, layers.phrasal]
    rights = np.where(rights < 0, lefts, rights)
    word_parents = layers.categories[layers.sides[PARENT, np.append(layers.links, layers.lexical)]]
    kept = layers.categories >= 0
    groups = np.stack([layers.categories[kept], members[kept]])
    (categories, _), sizes = np.unique(groups, axis=1, return_counts=True)
    tops = np.sort(members[layers.sides[LEFT, layers.choices]])
    return bool(
        ((members[parents] == members[lefts]) & (members[parents] == members[rights])).all()
        and not ((word_parents >= 0) & (word_parents < layers.n_phrases)).any()
        and sizes.max() <= SUBTYPES
        and sizes[categories == 0].max() == 1
        and np.diff(tops).all()
    )
