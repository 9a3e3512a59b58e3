"""The syntax of a line of productions in NLTK's format, read liberally."""

import math
import re
from typing import NamedTuple

from syntagma.base.errors import InputError
from syntagma.grammar.grammar import Symbol, Terminal

NAME = r"[\w/][\w/^<>-]*"
_HEAD = re.compile(rf"({NAME}?)\s*(?:--?>|→|::=)")
_TOKEN = re.compile(
    rf"""\s*(?:
        (?P<name>{NAME})
      | '(?P<single>[^']*)' | "(?P<double>[^"]*)"
      | ‘(?P<curly>[^’]*)’ | “(?P<curly_double>[^”]*)”
      | \[(?P<weight>[^\]]*)\]
      | (?P<bar>\|)
      | (?P<comment>\#.*)
      | (?P<other>\S)
    )""",
    re.VERBOSE,
)


class Alternative(NamedTuple):
    rhs: tuple[Symbol, ...]
    weight: float | None


def parse_line(line: str, place: str) -> tuple[str, list[Alternative]]:
    """A line's left-hand side and its alternatives."""
    if not (head := _HEAD.match(line)):
        raise InputError(
            f"{place}: expected a production such as  S -> 'a' S [0.5] | 'b' [0.5]  but found "
            f'"{line[:40]}". A name has letters, digits and _ / ^ < > -; a comment starts with #.'
        )
    alternatives: list[Alternative] = []
    rhs: list[Symbol] = []
    weight = None
    for token in _TOKEN.finditer(line, head.end()):
        kind = str(token.lastgroup)
        text = token[kind]
        if kind == "name":
            rhs.append(text)
        elif kind == "bar":
            alternatives.append(Alternative(tuple(rhs), weight))
            rhs, weight = [], None
        elif kind == "weight":
            if weight is not None:
                raise InputError(
                    f"{place}: two probabilities in a row. Put | between alternatives."
                )
            weight = _weight(text, place)
        elif kind == "other":
            raise InputError(f"{place}, column {token.start(kind) + 1}: {_unexpected(text)}")
        elif kind != "comment" and text:
            rhs.append(Terminal(text))
    return head[1], [*alternatives, Alternative(tuple(rhs), weight)]


def without_comment(line: str) -> str:
    comments = (token for token in _TOKEN.finditer(line) if token.lastgroup == "comment")
    return line[: next((token.start() for token in comments), len(line))]


def _weight(text: str, place: str) -> float:
    try:
        weight = float(text)
    except ValueError:
        weight = math.nan
    if not 0 <= weight < 1e300:
        raise InputError(f"{place}: [{text}] is not a probability. Write a number such as [0.25].")
    return weight


def _unexpected(character: str) -> str:
    if character in "'\"‘“":
        return f"the quote {character} is never closed. Close it; for a primed name, write X^2."
    if character == "[":
        return "the bracket [ is never closed, so the file may be truncated. Complete the line."
    return (
        f"unexpected {character}. Put terminals in quotes, and one nonterminal's rules on a line."
    )
