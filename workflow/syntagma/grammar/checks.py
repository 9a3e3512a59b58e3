"""Checking that a grammar file describes a language, and the one that its writer meant."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from syntagma.base.errors import InputError, some, suggestion, warn
from syntagma.grammar.analysis import lowest_trees, useful_productions
from syntagma.grammar.grammar import Grammar
from syntagma.grammar.lines import Line, is_comment


def check_language(grammar: Grammar, lines: Sequence[Line], source: str) -> None:
    defined = np.bincount(grammar.lhs, minlength=len(grammar.nonterminals)) > 0
    undefined = [name for name, found in zip(grammar.nonterminals, defined) if not found]
    start, derives = grammar.start_symbol, np.isfinite(lowest_trees(grammar)[0][grammar.start])
    if undefined and derives:
        warn(f"{source}: no productions for {some(undefined)}, so rules that use them never apply.")
    elif undefined:
        name = undefined[0]
        use = re.compile(rf"(?<![^\s<>|]){re.escape(name)}(?![\w/^<-])")
        uses = (number for number, line in lines if not is_comment(line) and use.search(line))
        hint = suggestion(name, _roots(grammar)) or suggestion(
            name, set(grammar.nonterminals) - set(undefined)
        )
        raise InputError(
            f"{source}, line {next(uses, 1)}: {name} has no productions, so {start} derives "
            f"nothing.{hint or ' Define it, or put it in quotes if it is a word.'}"
        )
    elif not derives:
        raise InputError(
            f"{source}: {start} derives no sentence, because every derivation goes on for ever. "
            "Add a production that ends the recursion, with terminals only."
        )


def _roots(grammar: Grammar) -> list[str]:
    """The nonterminals, but for the start symbol, that no other's production uses."""
    symbols = grammar.symbols[grammar.symbols != grammar.lhs[grammar.owners]]
    used = {grammar.start, *np.unique(symbols).tolist()}
    return [name for code, name in enumerate(grammar.nonterminals) if code not in used]


def warn_of_idle_rules(grammar: Grammar, source: str, has_start: bool) -> None:
    """Nonterminals that no sentence uses point to the wrong start symbol, or to a misspelling."""
    uniform = grammar.with_weights(np.ones(len(grammar)))

    def reached(start: int) -> set[int]:
        return set(grammar.lhs[useful_productions(replace(uniform, start=start))].tolist())

    defined, useful = set(grammar.lhs.tolist()), reached(grammar.start)
    idle = [grammar.nonterminals[code] for code in sorted(defined - useful)]
    usual = [name for name in idle if name.upper() in ("S", "ROOT", "TOP", "START", "SENTENCE")]
    for name in [] if has_start else [*usual, *_roots(grammar), *idle][:10]:
        if reached(grammar.nonterminals.index(name)) > useful or name in usual:
            warn(
                f"{source}: the start symbol is {grammar.start_symbol}, which comes first, so "
                f"{name} is never reached. If it should start, add the line  %start {name}"
            )
            return
    if idle and len(defined) == len(grammar.nonterminals):  # Undefined names have their warning.
        warn(
            f"{source}: no sentence uses {some(idle)}. Check that each is spelt as where it is "
            f"needed, can be reached from {grammar.start_symbol}, and has a production that ends."
        )
