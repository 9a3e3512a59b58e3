"""Warnings for a guess about tokens that looks wrong. A file gets one at most."""

import re
from collections.abc import Sequence

import numpy as np

from syntagma.base.errors import advice, warn
from syntagma.corpus.corpus import Corpus
from syntagma.corpus.matching import adapt, is_nucleotide_alphabet
from syntagma.corpus.records import Contents, Reading
from syntagma.corpus.residues import is_wrapped

_SAMPLE = 2000  # lines
_INNER_STOP = re.compile(r"(?<![\w.])[^\W\d_]{2,}[.!?][\"'”’)]* +[\"'“‘(]*([^\W\d_])")
_UNSPACED = re.compile(r"[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u9fff]")


def warn_of_doubts(corpus: Corpus, contents: Contents, reading: Reading) -> None:
    used = [corpus.vocabulary[token] for token in np.flatnonzero(np.bincount(corpus.tokens))]
    if reading.tokens not in ("auto", "text") or set(used) <= set(reading.terminals):
        lines = []
    else:
        lines = [record.text for record in contents.records[:_SAMPLE]]
    if lines and corpus.kind == "words":
        doubt = "" if contents.holds not in ("lines", "cells") else _of_text(corpus, lines, reading)
    else:
        doubt = _of_residues(corpus, lines, contents.holds == "lines") if lines else ""
    if doubt:
        warn(f"{corpus.source}: {doubt}")


def _of_text(corpus: Corpus, lines: Sequence[str], reading: Reading) -> str:
    terminals = reading.terminals
    if is_nucleotide_alphabet(terminals) and adapt(corpus, terminals).is_nucleotide:
        return ""
    if _is_prose(lines):
        return "each line is read as one sentence, but this looks like running text." + advice(
            "To split it into sentences and words", "prose"
        )
    if len(lines) > 2 and any(_is_ruled(lines, mark) for mark in ",;"):
        return "this looks like a table, but is read as text." + advice(
            "To read one column", "column", "NAME"
        )
    words = [word for line in lines for word in line.split()]
    letters = "".join(words)
    is_unspaced = 2 * len(_UNSPACED.findall(letters)) > len(letters) > 6 * len(words)
    has_long_terminals = any(len(terminal) > 1 for terminal in terminals) and not is_unspaced
    if len(words) <= 1.1 * len(lines) and len(letters) > 1.5 * len(words):
        if len(lines) == 1 and has_long_terminals:
            return ""
        return "each line is read as one word." + _other_tokens(letters)
    return (
        "whole phrases are read as one word each." + _other_tokens(letters) if is_unspaced else ""
    )


def _is_ruled(lines: Sequence[str], mark: str) -> bool:
    """Whether every line has the same number of the mark, two or more, with no space beside."""
    counts = {line.count(mark) for line in lines}
    is_spaced = 2 * sum(f"{mark} " in line for line in lines) > len(lines)
    return len(counts) == 1 and min(counts) > 1 and not is_spaced


def _other_tokens(letters: str) -> str:
    if len(set(letters.lower())) > 2 and set(letters.lower()) <= set("acgtun"):
        return advice("If these are bases", "tokens", "nucleotides")
    protein = advice("If they are amino acids", "tokens", "protein")
    is_upper = letters.isascii() and letters.isalpha() and letters.isupper()
    return advice("If each character is a token", "tokens", "letters") + (
        protein if is_upper else ""
    )


def _is_prose(lines: Sequence[str]) -> bool:
    """Whether sentences often end within a line. A capitalised word may be a title such as Mr."""
    stops = (stop for line in lines for stop in _INNER_STOP.finditer(line))
    inner = sum(stop[0][0].islower() and stop[1].isupper() for stop in stops)
    inner += sum(len(re.findall(r"\w[。।]\s*\w", line)) for line in lines)
    return inner >= max(2, 0.1 * len(lines))


def _of_residues(corpus: Corpus, lines: Sequence[str], is_bare: bool) -> str:
    counts = dict(zip(corpus.vocabulary, np.bincount(corpus.tokens).tolist()))
    usual, limit = ("acgtunx", 0.3) if corpus.is_nucleotide else ("ACDEFGHIKLMNPQRSTVWXY", 0.08)
    if sum(count for letter, count in counts.items() if letter not in usual) > limit * len(
        corpus.tokens
    ):
        molecule = "nucleotides" if corpus.is_nucleotide else "protein"
        return (
            f"read as {molecule}, though many of its letters are rare codes."
            + advice("If each character is a plain token", "tokens", "letters")
            + advice("If it is text that starts with '>'", "tokens", "words")
        )
    if is_bare and len(lines) > 2 and is_wrapped(lines) and len(lines[-1]) < len(lines[0]):
        return (
            "each line is read as a sequence of its own, though they look like one that was "
            "wrapped. If so, put a line '>name' above it."
        )
    return ""
