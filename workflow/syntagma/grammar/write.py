"""Writing grammars strictly, so that NLTK loads them and reading gives the same numbers."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from syntagma.base.files import PathLike, writing
from syntagma.grammar.grammar import Grammar, Terminal
from syntagma.grammar.header import header_lines
from syntagma.grammar.syntax import NAME

_LINE_WIDTH = 100


def write_grammar(grammar: Grammar, path: PathLike | None) -> None:
    with writing(path) as stream:
        stream.writelines(f"{line}\n" for line in _lines(grammar))


def format_grammar(grammar: Grammar) -> str:
    return "".join(f"{line}\n" for line in _lines(grammar))


def _distinct(items: Sequence[str], repair: Callable[[str], str]) -> list[str]:
    """Each item repaired; one that changes is kept apart from all the others."""
    taken, result = set(items), []
    for item in items:
        repaired = repair(item)
        while repaired != item and repaired in taken:
            repaired += "_"
        taken.add(repaired)
        result.append(repaired)
    return result


def _legal_name(name: str) -> str:
    """NLTK's idea of a letter or a digit is narrower than Python's: it has no ² or ½."""
    name = "".join(c if c.isalpha() or c.isdecimal() or not c.isalnum() else "_" for c in name)
    if re.fullmatch(NAME, name) and "->" not in name:
        return name
    return re.sub(r"[^\w/^]", "_", name).lstrip("^") or "X"


def _quotable(word: str) -> str:
    return word.replace('"', "<quote>") if "'" in word else word


def _decimal(probability: float) -> str:
    text = repr(probability)
    return np.format_float_positional(probability, trim="0") if "e" in text else text


def _lines(grammar: Grammar) -> Iterator[str]:
    names = _distinct(grammar.nonterminals, _legal_name)
    words = _distinct(grammar.terminals, _quotable)
    renamed = dict(zip(grammar.nonterminals, names))
    yield from header_lines(
        {
            "background": {word: float(p) for word, p in (grammar.background or {}).items()},
            "unknown": grammar.unknown,
            "stand-ins": {new: old for new, old in zip(words, grammar.terminals) if new != old},
            "extras": dict(grammar.extras),
            "labels": {
                renamed[old]: label for old, label in grammar.labels.items() if old in renamed
            },
            "ties": {
                table: [" ".join(renamed.get(s, s) for s in family.split()) for family in tied]
                for table, tied in grammar.ties.items()
            },
        }
    )
    yield f"%start {names[grammar.start]}"
    by_code = names + [str(Terminal(word)) for word in reversed(words)]
    symbols, edges = [by_code[code] for code in grammar.symbols.tolist()], grammar.offsets.tolist()
    alternatives = defaultdict(list)
    for index, (lhs, p) in enumerate(zip(grammar.lhs.tolist(), grammar.probabilities.tolist())):
        rhs = symbols[edges[index] : edges[index + 1]]
        alternatives[lhs].append(" ".join([*rhs, f"[{_decimal(p)}]"]))
    for lhs, options in alternatives.items():
        if note := grammar.notes.get(grammar.nonterminals[lhs]):
            yield f"# {names[lhs]}: {' '.join(note.split())}"
        line = f"{names[lhs]} -> {' | '.join(options)}"
        if len(line) <= _LINE_WIDTH:
            yield line
        else:
            yield from (f"{names[lhs]} -> {option}" for option in options)
