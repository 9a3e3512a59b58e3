"""Reading grammar files."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from syntagma.base import limits
from syntagma.base.bundle import RESOURCES
from syntagma.base.errors import InputError, some, suggestion, warn
from syntagma.base.files import PathLike, display_name, missing_file, read_text
from syntagma.corpus.records import line_number
from syntagma.grammar.checks import check_language, warn_of_idle_rules
from syntagma.grammar.grammar import Grammar, Production, Terminal
from syntagma.grammar.header import read_comment
from syntagma.grammar.lines import Line, is_comment, logical_lines
from syntagma.grammar.spelling import spelling_of
from syntagma.grammar.strict import strict_grammar
from syntagma.grammar.symbols import Rules, as_meant, with_empty_sides, without_angles
from syntagma.grammar.syntax import ARROW, NAME, NLTK, Spelling, parse_line
from syntagma.grammar.ties import choices_of

# NLTK accepts probabilities that sum to 1 within this much.
_ROUNDING = 0.01
_OURS = "# syntagma grammar format"
_LEADING_BAR = re.compile(rf"^[^#\n]*(?:{ARROW}|\|)[ \t]*\n\s*\|", re.MULTILINE)
_LARGE = 20_000  # productions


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
    """Read a grammar in NLTK's format or a like one, from a path or by a bundled grammar's name.

    One that derives no sentence is refused, unless it is said to be `partial`.
    """
    return parse_grammar(read_text(grammar_path(name)), display_name(name), partial=partial)


def parse_grammar(text: str, source: str = "the grammar", *, partial: bool = False) -> Grammar:
    size = text.count("->") + text.count("|")
    limits.check("productions", size, f"{source}: a grammar of about {size:,} productions")
    is_large = size >= _LARGE and text.startswith(_OURS)
    if is_large and (strict := strict_grammar(text, source)) and not strict.ties:
        if not partial:
            check_language(strict, [], source)
        return strict
    lines = list(logical_lines(text))
    is_ours = any(line.startswith(_OURS) for _, line in lines[:3])
    spelling = NLTK if is_ours else spelling_of([line for _, line in lines if not is_comment(line)])
    rules, order, start, fields = _read_lines(lines, spelling, source)
    if not rules:
        raise InputError(f"{source} has no productions. Write lines such as  S -> 'a' S | 'b'.")
    rules = with_empty_sides(rules)
    if not is_ours:
        rules = as_meant(rules, spelling, source, partial)
        _warn_of_weights_in_comments(rules, lines, source)
        _warn_of_leading_bar(text, source)
    if spelling.has_angles:
        rules, names = without_angles(rules)
        start = start and names.get(start, start)
        order = [(names.get(lhs, lhs), index) for lhs, index in order]
    # Writing renames what NLTK cannot spell, and the label keeps the name for trees.
    labels = {name: name for name in rules if not re.fullmatch(NAME, name)}
    fields["labels"] = labels | fields.get("labels", {})
    productions = _weighted(rules, fields.pop("stand-ins", {}), source)
    listed = (productions[lhs][index] for lhs, index in order)
    grammar = Grammar.from_productions(listed, start, **fields)
    if grammar.ties:
        try:
            choices_of(grammar)
        except InputError as error:
            raise InputError(f"{source}: {error}") from None
    if not partial:
        check_language(grammar, lines, source)
        if not is_ours:
            warn_of_idle_rules(grammar, source, has_start=start is not None)
    return grammar


class _ParsedLines(NamedTuple):
    """`order` has each production's nonterminal, and its index among that one's alternatives."""

    rules: Rules
    order: list[tuple[str, int]]
    start: str | None
    fields: dict[str, Any]


def _read_lines(lines: Sequence[Line], spelling: Spelling, source: str) -> _ParsedLines:
    rules: Rules = defaultdict(list)
    order: list[tuple[str, int]] = []
    fields: dict[str, Any] = {"notes": {}}
    start, previous = None, ""
    for number, line in lines:
        place = f"{source}, line {number}"
        if is_comment(line):
            fields |= read_comment(line, place)
        elif line.startswith("%"):
            if not (directive := re.fullmatch(r"%\s*start\s+(<[^<>]+>|[^\s#]+)\s*(#.*)?", line)):
                raise InputError(f"{place}: the only directive is '%start NAME'.")
            start = directive[1]
        else:
            lhs, alternatives = parse_line(line, place, spelling)
            order += [(lhs, len(rules[lhs]) + index) for index in range(len(alternatives))]
            rules[lhs] += alternatives
            if previous.startswith(f"# {lhs}: "):
                fields["notes"][lhs] = previous.removeprefix(f"# {lhs}: ")
        previous = line
    return _ParsedLines(dict(rules), order, start, fields)


def _warn_of_weights_in_comments(rules: Rules, lines: Sequence[Line], source: str) -> None:
    if any(weight is not None for options in rules.values() for _, weight in options):
        return
    for number, line in lines:
        if not is_comment(line) and (weight := re.search(r"#\s*(0?\.\d+)$", line)):
            warn(
                f"{source}, line {number}: '{weight[0]}' is a comment, so the productions are "
                f"equally likely. For a probability, write [{weight[1]}]."
            )
            return


def _warn_of_leading_bar(text: str, source: str) -> None:
    """Some people start every alternative with a bar, and others mean an empty one by it."""
    if bar := _LEADING_BAR.search(text):
        warn(
            f"{source}, line {line_number(text, bar.end())}: nothing stands before this |, so the "
            "empty string is one alternative. If that is meant, write ε there; if not, drop the |."
        )


def _weighted(rules: Rules, stand_ins: dict[str, str], source: str) -> dict[str, list[Production]]:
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
