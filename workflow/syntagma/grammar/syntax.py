"""The syntax of a line of productions: NLTK's, and the other common spellings."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from syntagma.base.errors import InputError
from syntagma.grammar.grammar import Symbol, Terminal

NAME = r"[\w/][\w/^<>-]*"  # as NLTK has it
ARROW = r"--?>|[–—]>|→|⟶|⇒|::?=|==?>"
NUMBER = r"(?:\d++(?:[.,/]\d++|\.)?|\.\d++)(?:[eE][+-]?\d++)?"
_WEIGHT_FIRST = rf"(?:\[?(?P<weight>{NUMBER})\]?\s++(?:{NUMBER}\s++)?)??"
# The first finds names that hold an arrow, as some binarised ones do.
_SPACED_HEAD = re.compile(rf"""{_WEIGHT_FIRST}(?P<name>[^\s'"]++)\s++(?:{ARROW})(?=\s|$)""")
_HEAD = re.compile(rf"""{_WEIGHT_FIRST}(?P<name><[^<>]+>|''|[^\s'"|]\S*?)\s*(?:{ARROW})""")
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
_UNQUOTED = re.compile(
    rf"""\s*(?:
        \[\s*(?P<weight>-?{NUMBER})\s*\]
      | (?P<bar>\|)
      | (?P<comment>\#.*)
      | (?P<other>\[)[\d.]*\d[\d.]*$
      | (?P<name>(?:(?!\[{NUMBER}\])[^\s|])+)
    )""",
    re.VERBOSE,
)
_ANGLED = re.compile(r"\s*(?P<name><[^\W\d][^<>]*>)")
_BARE_WEIGHT = re.compile(rf"\s*[,;:]?\s*\(?(?P<weight>{NUMBER})\)?(?=\s*(?:[|#]|;?\s*$))")
_WHOLE = re.compile(r"\s*(?P<name>\S+)")
_BEFORE_BAR = re.compile(r"\s*(?P<name>[^\s|\[]+)")
_FEATURES = re.compile(r"\w\[(?:[^\]]*(?:\w\s*=|\?\w)|[+-][^\W\d])")


class Spelling(NamedTuple):
    """How a file is written. `odd_names` are the nonterminals that NLTK would not accept."""

    odd_names: frozenset[str] = frozenset()
    has_quotes: bool = True
    has_angles: bool = False
    has_bare_weights: bool = False


NLTK = Spelling()


class Alternative(NamedTuple):
    rhs: tuple[Symbol, ...]
    weight: float | None


def head_of(line: str) -> re.Match[str] | None:
    """A production's `weight`, if that comes first, and its `name`, up to the end of the arrow."""
    return _SPACED_HEAD.match(line) or _HEAD.match(line)


def parse_line(
    line: str, place: str, spelling: Spelling | None = None
) -> tuple[str, list[Alternative]]:
    """A line's left-hand side and its alternatives. Whatever is not in quotes is a name.

    Without its file's `spelling`, any word of the line may be an odd name.
    """
    head = head_of(line)
    if _FEATURES.search(head["name"] if head else line):
        raise _feature_grammar(place)
    if not head:
        raise InputError(
            f"{place}: expected a production such as  S -> 'a' S [0.5] | 'b' [0.5]  but found "
            f'"{line[:40]}". A name has no spaces, and a comment starts with #.'
        )
    if spelling is None:
        spelling = Spelling(frozenset(re.findall(r"(?<!\S)[^\s'\"‘“\[|#][^\s\[|]*(?!\S)", line)))
    alternatives: list[Alternative] = []
    rhs: list[Symbol] = []
    weight = first = _weight(head["weight"], place) if head["weight"] else None
    for token in _tokens(line, head.end(), spelling):
        kind = str(token.lastgroup)
        text = token[kind]
        if kind == "name":
            rhs.append(text)
        elif kind == "bar":
            alternatives.append(Alternative(tuple(rhs), weight))
            rhs, weight = [], first
        elif kind == "weight":
            if _FEATURES.match(line, token.start(kind) - 2):
                raise _feature_grammar(place)
            if weight is not None:
                raise InputError(
                    f"{place}: two probabilities in a row. Put | between alternatives."
                )
            weight = _weight(text, place)
        elif kind == "other":
            is_final = text == ";" and not without_comment(line[token.end() :]).strip()
            if not (is_final or (text == "," and rhs and head[0].endswith("="))):
                raise InputError(f"{place}, column {token.start(kind) + 1}: {_unexpected(text)}")
        elif kind != "comment" and text:
            rhs.append(Terminal(text))
    return head["name"], [*alternatives, Alternative(tuple(rhs), weight)]


def _tokens(line: str, position: int, spelling: Spelling) -> Iterable[re.Match[str]]:
    if spelling == NLTK:
        return _TOKEN.finditer(line, position)
    tokens = []
    while token := _next_token(line, position, spelling):
        tokens.append(token)
        position = token.end()
    return tokens


def _next_token(line: str, position: int, spelling: Spelling) -> re.Match[str] | None:
    for pattern in (_WHOLE, _BEFORE_BAR):
        if (token := pattern.match(line, position)) and token["name"] in spelling.odd_names:
            return token
    if spelling.has_bare_weights and (token := _BARE_WEIGHT.match(line, position)):
        return token
    if spelling.has_angles:
        if token := _ANGLED.match(line, position):
            return token
        if (angled := _ANGLED.search(line, position)) and not spelling.has_quotes:
            return _UNQUOTED.match(line, position, angled.start("name"))
    return (_TOKEN if spelling.has_quotes else _UNQUOTED).match(line, position)


def without_comment(line: str) -> str:
    comments = (token for token in _TOKEN.finditer(line) if token.lastgroup == "comment")
    return line[: next((token.start() for token in comments), len(line))]


def _weight(text: str, place: str) -> float:
    """A decimal, with a point or a comma, or a fraction."""
    above, _, below = text.replace(",", ".").partition("/")
    try:
        weight = float(above) / float(below or 1)
    except (ValueError, ZeroDivisionError):
        weight = math.nan
    if not 0 <= weight < 1e300 or ("," in text and re.fullmatch(r"[1-9]\d*,\d{3}", text)):
        raise InputError(f"{place}: [{text}] is not a probability. Write a number such as [0.25].")
    return weight


def _feature_grammar(place: str) -> InputError:
    return InputError(
        f"{place}: this is a feature grammar, and only plain context-free grammars are read. "
        "Write a nonterminal for each value of a feature, such as NP_sg and NP_pl."
    )


def _unexpected(character: str) -> str:
    if character in "'\"‘“":
        return f"the quote {character} is never closed. Close it, or define the primed name."
    if character == "[":
        return "the bracket [ is never closed, so the file may be truncated. Complete the line."
    if character in "*+?(){}":
        return (
            f"unexpected {character}. Put it in quotes if it is a word. EBNF's repeats, options "
            "and groups are not read: write each as a nonterminal, such as  Xs -> X Xs | X."
        )
    return (
        f"unexpected {character}. Put terminals in quotes, and one nonterminal's rules on a line."
    )
