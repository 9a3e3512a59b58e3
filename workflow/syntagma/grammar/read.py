"""Reading grammar files, and checking that they describe a language."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from syntagma.base import limits
from syntagma.base.bundle import RESOURCES
from syntagma.base.errors import InputError, some, suggestion, warn
from syntagma.base.files import PathLike, display_name, missing_file, read_text
from syntagma.grammar.analysis import lowest_trees
from syntagma.grammar.grammar import Grammar, Production, Terminal
from syntagma.grammar.header import read_comment
from syntagma.grammar.syntax import NAME, Alternative, parse_line, without_comment

# NLTK accepts probabilities that sum to 1 within this much.
_ROUNDING = 0.01


def bundled_grammars() -> dict[str, Path]:
    return {path.stem: path for path in sorted((RESOURCES / "grammars").glob("*.pcfg"))}


def grammar_path(name: PathLike) -> Path:
    """The file of that name if there is one, and otherwise the bundled grammar."""
    path, bundled = Path(name), bundled_grammars()
    if str(name) == "-" or (path.exists() and not path.is_dir()):
        return path
    if str(name) in bundled:
        return bundled[str(name)]
    if path.suffix or len(path.parts) > 1:
        raise missing_file(name)
    raise InputError(
        f"{name}: no such file or bundled grammar.{suggestion(str(name), bundled)} "
        f"The bundled grammars are {', '.join(bundled)}."
    )


def load_grammar(name: PathLike, *, partial: bool = False) -> Grammar:
    """Read a grammar in NLTK's format, from a path or by a bundled grammar's name.

    One that derives no sentence is refused, unless it is said to be `partial`.
    """
    return parse_grammar(read_text(grammar_path(name)), display_name(name), partial=partial)


def parse_grammar(text: str, source: str = "the grammar", *, partial: bool = False) -> Grammar:
    size = text.count("->") + text.count("|")
    limits.check("productions", size, f"{source}: a grammar of about {size:,} productions")
    rules: dict[str, list[Alternative]] = defaultdict(list)
    order: list[tuple[str, int]] = []
    fields: dict[str, Any] = {}
    notes: dict[str, str] = {}
    start, previous = None, ""
    for number, line in _logical_lines(text):
        place = f"{source}, line {number}"
        if line.startswith("#"):
            fields |= read_comment(line, place)
        elif line.startswith("%"):
            if not (directive := re.fullmatch(rf"%\s*start\s+({NAME})\s*(#.*)?", line)):
                raise InputError(f"{place}: the only directive is '%start NAME'.")
            start = directive[1]
        else:
            lhs, alternatives = parse_line(line, place)
            order += [(lhs, len(rules[lhs]) + index) for index in range(len(alternatives))]
            rules[lhs] += alternatives
            if previous.startswith(f"# {lhs}: "):
                notes[lhs] = previous.removeprefix(f"# {lhs}: ")
        previous = line
    if not rules:
        raise InputError(f"{source} has no productions. Write lines such as  S -> 'a' S | 'b'.")
    productions = _weighted(rules, fields.pop("stand-ins", {}), source)
    listed = (productions[lhs][index] for lhs, index in order)
    grammar = Grammar.from_productions(listed, start, notes=notes, **fields)
    if not partial:
        _check_language(grammar, text, source)
    return grammar


def _logical_lines(text: str) -> Iterator[tuple[int, str]]:
    """Lines joined where one ends in a backslash or the next starts with a bar."""
    first, pending = 0, ""
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        continued = pending.endswith("\\") or line.startswith("|")
        if pending and not pending.startswith("#") and continued:
            pending = without_comment(pending) if "#" in pending else pending
            pending = pending.removesuffix("\\") + " " + line
        elif line:
            if pending:
                yield first, pending
            first, pending = number, line
    if pending:
        yield first, pending.removesuffix("\\")


def _weighted(
    rules: dict[str, list[Alternative]], stand_ins: dict[str, str], source: str
) -> dict[str, list[Production]]:
    """Productions with no probability share equally what the others leave."""
    restored: dict[Any, Terminal] = {Terminal(k): Terminal(word) for k, word in stand_ins.items()}
    productions, unnormalised = {}, []
    for lhs, alternatives in rules.items():
        total = math.fsum(weight for _, weight in alternatives if weight is not None)
        blanks = [rhs for rhs, weight in alternatives if weight is None]
        if blanks and total >= 1:
            raise InputError(
                f"{source}: some productions of {lhs} have no probability, and the others leave "
                "none for them. Give each one a probability or a weight."
            )
        if not blanks and total == 0:
            raise InputError(f"{source}: every production of {lhs} has weight 0. Raise one.")
        if not blanks and abs(total - 1) > _ROUNDING:
            unnormalised.append(lhs)
        share = (1 - total) / max(1, len(blanks))
        productions[lhs] = [
            Production(
                lhs,
                tuple(restored.get(symbol, symbol) for symbol in rhs) if restored else rhs,
                share if weight is None else weight,
            )
            for rhs, weight in alternatives
        ]
    if unnormalised:
        warn(f"{source}: the weights of {some(unnormalised)} do not sum to 1, so were normalised.")
    return productions


def _check_language(grammar: Grammar, text: str, source: str) -> None:
    defined = np.bincount(grammar.lhs, minlength=len(grammar.nonterminals)) > 0
    undefined = [name for name, found in zip(grammar.nonterminals, defined) if not found]
    start, derives = grammar.start_symbol, np.isfinite(lowest_trees(grammar)[0][grammar.start])
    if undefined and derives:
        warn(f"{source}: no productions for {some(undefined)}, so rules that use them never apply.")
    elif undefined:
        name = undefined[0]
        use = re.compile(rf"(?<![^\s>|]){re.escape(name)}(?![\w/^<>-])")
        lines = (n for n, line in _logical_lines(text) if line[0] != "#" and use.search(line))
        unused = set(grammar.nonterminals) - {
            grammar.nonterminals[s] for s in grammar.symbols if s >= 0
        }
        hint = suggestion(name, unused - {start}) or suggestion(
            name, set(grammar.nonterminals) - set(undefined)
        )
        raise InputError(
            f"{source}, line {next(lines, 1)}: {name} has no productions, so {start} derives "
            f"nothing.{hint or ' Define it, or put it in quotes if it is a word.'}"
        )
    elif not derives:
        raise InputError(
            f"{source}: {start} derives no sentence, because every derivation goes on for ever. "
            "Add a production that ends the recursion, with terminals only."
        )
