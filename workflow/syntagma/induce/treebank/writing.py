"""From the members' counts to one ordinary grammar."""

import unicodedata
from collections.abc import Iterable, Sequence
from string import ascii_lowercase
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from syntagma.base.arrays import Floats, Longs
from syntagma.base.ragged import offsets_of
from syntagma.chart.latent.choice import KIND
from syntagma.chart.latent.shape import CLASS_MARK, Name
from syntagma.grammar import Grammar, trim
from syntagma.grammar.new_words import BY_FORM
from syntagma.induce.treebank.binary import LEFT, Category
from syntagma.induce.treebank.lexicon import Lexicon
from syntagma.induce.treebank.model import RULE, Member

MOST_MEMBERS = len(ascii_lowercase)
LEAST_USES = 0.03  # expected in the treebank, of a rule that is written
LEAST_WORD = 0.3  # the same, from a tag to a word
LEAST_LINK = 0.03  # the same, from a tag to a word class
PLAIN_SHARE = 1e-9  # of the sentences, beside refined members
GLUE_SHARE = 1e-9  # of the plain member's sentences
_NONE = np.iinfo(np.int32).max  # a unary rule's right child
_START, _GLUED, _PIECES = range(3)  # the first nonterminals


class _Weighted(NamedTuple):
    """Rules of one or two symbols, numbered as in `Grammar`."""

    parents: Longs
    lefts: Longs
    rights: Longs
    weights: Floats


def _rules(
    parents: ArrayLike, lefts: ArrayLike, rights: ArrayLike, weights: ArrayLike
) -> _Weighted:
    return _Weighted(*np.broadcast_arrays(*map(np.atleast_1d, (parents, lefts, rights, weights))))


def grammar_of(categories: Sequence[Category], plain: Member, refined: Sequence[Member]) -> Grammar:
    """The start symbol chooses a refined member, or very rarely the plain one."""
    lexicon = plain.lexicon
    stems = _distinct(["START", "GLUED", "PIECES", *map(_name_of, categories)])
    names, stems = stems[: _PIECES + 1], stems[_PIECES + 1 :]
    labels = ["", _commonest_root(categories, plain), ""]
    class_symbols = len(names) + np.arange(len(lexicon.forms))
    classes = zip(lexicon.tags.tolist(), lexicon.forms)
    names += _distinct(f"{stems[tag]}{CLASS_MARK}{_spelt(form)}" for tag, form in classes)
    labels += [""] * len(lexicon.forms)

    def add_subtypes(member: Member, letter: str) -> Longs:
        """Name a member's subtypes. Returns the symbol of each category's first."""
        firsts = len(names) + offsets_of([len(paths) for paths in member.paths])[:-1]
        for category, stem, paths in zip(categories, stems, member.paths):
            names.extend(str(Name(stem, letter, path)) for path in paths)
            labels.extend([category.shown] * len(paths))
        return firsts

    groups = []
    for letter, member in zip(ascii_lowercase, refined):
        firsts = add_subtypes(member, letter)
        groups += [
            _rules(_START, firsts[0], _NONE, 1.0),
            _phrase_rules(member, firsts, LEAST_USES),
            _tag_rules(member, firsts, class_symbols, LEAST_LINK, LEAST_WORD),
        ]
    firsts = add_subtypes(plain, "")
    groups += [
        _rules(_START, firsts[0], _NONE, PLAIN_SHARE),
        _phrase_rules(plain, firsts, 0.0),
        # Beside refined members, the plain one only needs to reach every word, which classes do.
        _tag_rules(plain, firsts, class_symbols, 0.0, np.inf if refined else 0.0),
        *_glue(categories, plain, firsts),
        _rules(class_symbols[lexicon.classes], ~lexicon.words, _NONE, lexicon.shared),
    ]
    return _assembled(groups, names, labels, lexicon)


def _commonest_root(categories: Sequence[Category], plain: Member) -> str:
    """The label that most trees have outermost."""
    of_top = plain.blocks[0]
    rule = plain.rows[RULE, of_top][plain.counts[of_top, 0].argmax()]
    return categories[plain.sides[LEFT, rule]].shown


def _assembled(
    groups: list[_Weighted], names: list[str], labels: list[str], lexicon: Lexicon
) -> Grammar:
    """The grammar of some rules, with each nonterminal's likeliest first."""
    parents, lefts, rights, weights = map(np.concatenate, zip(*groups))
    order = np.lexsort((-weights, parents))
    symbols = np.column_stack([lefts, rights])[order].astype(np.int32)
    grammar = Grammar(
        tuple(names),
        tuple(lexicon.spellings),
        _START,
        parents[order].astype(np.int32),
        offsets_of((symbols != _NONE).sum(axis=1)),
        symbols[symbols != _NONE],
        weights[order],
        unknown=lexicon.unknown,
        extras={**KIND, **BY_FORM},
        labels={name: label for name, label in zip(names, labels) if name != label},
    )
    grammar = trim(grammar.with_weights(weights[order]))
    return grammar.with_weights(grammar.probabilities)


def _phrase_rules(member: Member, firsts: Longs, least: float) -> _Weighted:
    """`firsts` has the symbol of each category's first subtype."""
    rules, left_subtypes, right_subtypes = member.rows
    parent, left, right = member.sides[:, rules]
    uses = member.probabilities() * member.uses[parent]
    rows, subtypes = (uses > least).nonzero()
    rights = np.where(right >= 0, firsts[right] + right_subtypes, _NONE)
    lefts = firsts[left] + left_subtypes
    return _rules(firsts[parent[rows]] + subtypes, lefts[rows], rights[rows], uses[rows, subtypes])


def _tag_rules(
    member: Member, firsts: Longs, class_symbols: Longs, least_link: float, least_word: float
) -> _Weighted:
    lexicon = member.lexicon
    uses = lexicon.smoothed(member.word_counts)
    least = np.where(np.arange(len(uses)) < len(class_symbols), least_link, least_word)
    units, subtypes = (uses > least[:, None]).nonzero()
    below = np.append(class_symbols, ~lexicon.words[lexicon.direct])[units]
    return _rules(firsts[lexicon.tags[units]] + subtypes, below, _NONE, uses[units, subtypes])


def _glue(categories: Sequence[Category], plain: Member, firsts: Longs) -> list[_Weighted]:
    """Any row of phrases and tags, for a sentence that the treebank's rules cannot derive."""
    uses = np.where([c.role in ("top", "part") for c in categories], 0.0, plain.uses[:, 0])
    symbols, shares = firsts[uses > 0], uses[uses > 0] / uses.sum()
    return [
        _rules(firsts[0], _GLUED, _NONE, GLUE_SHARE * plain.uses[0, 0]),
        _rules(_GLUED, _PIECES, _NONE, 1.0),
        _rules(_PIECES, _PIECES, symbols, shares),
        _rules(_PIECES, symbols, _NONE, shares),
    ]


def _name_of(category: Category) -> str:
    parts = [_spelt(category.label)] if category.label else []
    if not category.shown:
        parts.append(category.role if parts else category.role.upper())
    return "_".join([*parts, *["under"] * category.depth])


def _spelt(text: str) -> str:
    """In letters, digits and underscores: PRP_ for PRP$, and COMMA for a comma."""
    if text and not any(map(str.isalnum, text)):
        text = unicodedata.name(text[0], "MARK")
    return "".join(c if c.isalpha() or c.isdecimal() else "_" for c in text)


def _distinct(names: Iterable[str]) -> list[str]:
    taken: dict[str, None] = {}
    for name in names:
        while name in taken:
            name += "_"
        taken[name] = None
    return list(taken)
