"""Reading a large grammar quickly, if it is still just as `write_grammar` left it."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from syntagma.base.ragged import offsets_of
from syntagma.grammar.grammar import Grammar
from syntagma.grammar.header import read_comment
from syntagma.grammar.lines import is_comment
from syntagma.grammar.syntax import NAME

_WORD = re.compile(r"""'[^']+'|"[^"]*'[^"]*\"""")


class _ProductionTexts(NamedTuple):
    """Each production's nonterminal, right-hand side and probability, as the file has them."""

    mothers: list[str]
    sides: list[str]
    weights: list[str]
    start: str
    fields: dict[str, Any]


def strict_grammar(text: str, source: str) -> Grammar | None:
    """None if anything in it needs the liberal reader's repairs, warnings or errors."""
    if (written := _production_texts(text.split("\n"), source)) is None:
        return None
    mothers, sides, weights, start, fields = written
    symbols = " ".join(sides).split()
    names = _numbered([start, *mothers])
    words = _numbered(symbol for symbol in symbols if symbol not in names)
    try:
        probabilities = np.array([float(weight.removesuffix("]")) for weight in weights])
    except ValueError:
        return None
    lhs = np.array([names[mother] for mother in mothers], np.int32)
    totals = np.bincount(lhs, probabilities, len(names))
    if not (
        all(re.fullmatch(NAME, name) and "->" not in name for name in names)
        and all(map(_WORD.fullmatch, words))
        and all(weight.endswith("]") for weight in weights)
        and len(set(zip(mothers, sides))) == len(sides)
        and (probabilities >= 0).all()
        and (np.abs(totals - 1) < 1e-9).all()
    ):
        return None
    codes, stand_ins = names | {w: ~k for w, k in words.items()}, fields.pop("stand-ins", {})
    return Grammar(
        tuple(names),
        tuple(stand_ins.get(word[1:-1], word[1:-1]) for word in words),
        0,
        lhs,
        offsets_of([len(side.split()) for side in sides]),
        np.array([codes[symbol] for symbol in symbols], np.int32),
        probabilities,
        **fields,
    ).with_weights(probabilities)


def _numbered(items: Iterable[str]) -> dict[str, int]:
    return {item: number for number, item in enumerate(dict.fromkeys(items))}


def _production_texts(lines: list[str], source: str) -> _ProductionTexts | None:
    mothers, sides, weights = [], [], []
    fields: dict[str, Any] = {"notes": {}}
    start = comment = ""
    for number, line in enumerate(lines, 1):
        if is_comment(line):
            comment = line.strip()
            fields |= read_comment(comment, f"{source}, line {number}")
        elif line.startswith("%start "):
            start, comment = line.removeprefix("%start "), ""
        elif line:
            mother, arrow, options = line.partition(" -> ")
            if not arrow:
                return None
            if comment and comment.startswith(f"# {mother}: "):
                fields["notes"][mother] = comment.removeprefix(f"# {mother}: ")
            comment = ""
            for option in options.split(" | "):
                side, bracket, weight = option.rpartition("[")
                mothers.append(mother)
                sides.append(side)
                weights.append(weight if bracket else "")
    return _ProductionTexts(mothers, sides, weights, start, fields) if mothers else None
