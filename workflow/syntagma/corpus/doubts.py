"""Warnings for a guess about tokens that looks wrong. A file gets one at most."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from syntagma.base.errors import advice, warn
from syntagma.corpus.corpus import Corpus
from syntagma.corpus.matching import adapt, is_nucleotide_alphabet
from syntagma.corpus.records import Contents, Reading
from syntagma.corpus.residues import bare_kind, is_wrapped

_SAMPLE = 2000  # lines
_LATEST_HEADER = 30  # lines
_INNER_STOP = re.compile(r"(?<![\w.])[^\W\d_]{2,}[.!?][\"'”’)]* +[\"'“‘(]*([^\W\d_])")
_RUN_OF_BASES = re.compile(r"[acgtun]{10,}", re.IGNORECASE)
_UNSPACED = re.compile(r"[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u9fff]")


def warn_of_doubts(corpus: Corpus, contents: Contents, reading: Reading) -> None:
    used = [corpus.vocabulary[token] for token in np.flatnonzero(np.bincount(corpus.tokens))]
    is_guessed = reading.tokens in ("auto", "text") and not set(used) <= set(reading.terminals)
    if not is_guessed:
        return
    lines = [record.text for record in contents.records[:_SAMPLE]]
    if corpus.kind != "words":
        doubt = _of_residues(corpus, lines, is_bare=contents.holds == "lines")
    else:
        doubt = _of_text(corpus, lines, reading) if contents.holds in ("lines", "cells") else ""
    if doubt:
        warn(f"{corpus.source}: {doubt}")


def _of_text(corpus: Corpus, lines: Sequence[str], reading: Reading) -> str:
    terminals = reading.terminals
    if is_nucleotide_alphabet(terminals) and adapt(corpus, terminals).is_nucleotide:
        return ""
    if _has_late_header(lines):
        return (
            "this looks like FASTA, but is read as text because it does not start with '>'. "
            "Delete what stands above the first header, or start those lines with ';'."
        )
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
    if is_unspaced:
        return "whole phrases are read as one word each." + _other_tokens(letters)
    if 2 * sum(map(len, filter(_RUN_OF_BASES.fullmatch, words))) > len(letters):
        return "runs of bases are read as words." + advice(
            "If each line is a sequence", "tokens", "nucleotides"
        )
    return ""


def _has_late_header(lines: Sequence[str]) -> bool:
    """Whether a FASTA header and its sequence stand below something else, such as a title."""
    pairs = pairwise(line.strip() for line in lines[:_LATEST_HEADER])
    has_record = any(above.startswith(">") and bare_kind([below]) for above, below in pairs)
    return has_record and not lines[0].lstrip().startswith(">")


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
    rare = sum(count for letter, count in counts.items() if letter not in usual)
    if rare > limit * len(corpus.tokens):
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
