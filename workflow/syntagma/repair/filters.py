"""Which forms a hypothesis may take (Kiyono & Tsujii 1994, section 2.2), and the other settings."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple, Self

import numpy as np

from syntagma.base.arrays import Bools
from syntagma.grammar import Grammar
from syntagma.grammar.analysis import useful_productions

# A grammar with this many phrase rules, none of some form, is taken to rule that form out.
_ENOUGH_RULES = 20
_ENOUGH_OF_A_LENGTH = 3

MAX_DAUGHTERS = 30


class Filters(NamedTuple):
    """What is allowed. `collectable` is a run of daughters that an existing rule collects."""

    max_daughters: int
    unary: bool
    collectable: bool
    lexical_mothers: bool
    terminals: bool


PAPER_FILTERS = Filters(3, unary=False, collectable=False, lexical_mothers=False, terminals=False)


@dataclass(frozen=True)
class RepairSettings:
    """A filter left as None comes from `filters`: "grammar" or "paper"."""

    filters: str = "grammar"
    max_daughters: int | None = None
    unary: bool | None = None
    collectable: bool | None = None
    lexical_mothers: bool | None = None
    terminals: bool | None = None
    max_defects: int = 4
    max_length: int = 60
    min_sentences: int | None = None

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> Self:
        """From a command's arguments or an experiment's settings, in which None is the default."""
        return cls(**{f.name: values[f.name] for f in fields(cls) if values[f.name] is not None})

    def filters_for(self, grammar: Grammar) -> Filters:
        base = PAPER_FILTERS if self.filters == "paper" else follow_grammar(grammar)
        chosen = {name: getattr(self, name) for name in Filters._fields}
        return base._replace(**{name: value for name, value in chosen.items() if value is not None})

    def fixed_for(self, grammar: Grammar) -> Self:
        """The same settings with every filter decided, so that adding rules does not move them."""
        return replace(self, **self.filters_for(grammar)._asdict())


DEFAULTS = RepairSettings()


def word_rules(grammar: Grammar) -> Bools:
    """The productions whose right-hand side is one terminal."""
    terminals = np.bincount(grammar.owners, grammar.symbols < 0, minlength=len(grammar))
    return (np.diff(grammar.offsets) == 1) & (terminals == 1)


def count_by_mother(grammar: Grammar, productions: Bools) -> np.ndarray:
    return np.bincount(grammar.lhs[productions], minlength=len(grammar.nonterminals))


def lexical_categories(grammar: Grammar) -> Bools:
    """The nonterminals that have word rules and no others."""
    words = word_rules(grammar)
    return (count_by_mother(grammar, words) > 0) & (count_by_mother(grammar, ~words) == 0)


def collected(grammar: Grammar) -> tuple[set[tuple[int, ...]], set[int]]:
    """The runs that some rule collects, and the words and lexical categories that one converts."""
    sides = grammar.sides
    lexical = lexical_categories(grammar)
    converted = {side[0] for side in sides if len(side) == 1 and (side[0] < 0 or lexical[side[0]])}
    return {side for side in sides if len(side) > 1}, converted


def follow_grammar(grammar: Grammar) -> Filters:
    """Each of the paper's filters, if the grammar is evidence that its author keeps to it."""
    words = word_rules(grammar)
    lengths = np.diff(grammar.offsets)[~words]
    lexical = lexical_categories(grammar)
    few = len(lengths) < _ENOUGH_RULES
    broken = not useful_productions(grammar).all()
    has_lexicon = np.delete(lexical, grammar.start).any()
    terminals = bool((grammar.symbols[~words[grammar.owners]] < 0).any() or not has_lexicon)
    longest = int(lengths.max(initial=2))
    if few or broken or (lengths == longest).sum() < _ENOUGH_OF_A_LENGTH:
        longest += 2 if terminals else 1
    mixed = ((count_by_mother(grammar, words) > 0) & ~lexical).any()
    return Filters(
        max_daughters=min(max(PAPER_FILTERS.max_daughters, longest), MAX_DAUGHTERS),
        unary=bool(few or broken or (lengths == 1).any()),
        collectable=few or broken or _has_collectable_rule(grammar),
        lexical_mothers=bool(terminals or broken or mixed),
        terminals=terminals,
    )


def _has_collectable_rule(grammar: Grammar) -> bool:
    runs, converted = collected(grammar)
    return any(
        not converted.isdisjoint(side)
        or any(
            side[start : start + size] in runs
            for size in range(2, len(side))
            for start in range(len(side) - size + 1)
        )
        for side in runs
    )
