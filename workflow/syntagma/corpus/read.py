"""Reading a corpus from any supported file."""

import re
import unicodedata
from collections import Counter
from dataclasses import replace

import numpy as np

from syntagma.base.cells import is_workbook
from syntagma.base.decoding import decode, decompress
from syntagma.base.errors import InputError, advice, some, suggestion, warn
from syntagma.base.files import PathLike, display_name, read_bytes, read_text
from syntagma.corpus.columns import read_workbook
from syntagma.corpus.corpus import UNKNOWN, Corpus
from syntagma.corpus.doubts import warn_of_doubts
from syntagma.corpus.formats import TEXT, TREEBANK, Format, detect_format
from syntagma.corpus.prose import prose_sentences
from syntagma.corpus.records import Contents, Reading
from syntagma.corpus.residues import bare_kind, residue_corpus, with_missing_data, with_structure

TOKENS = ("auto", "words", "letters", "nucleotides", "protein")
_ODD_SPACES = re.compile("[\x85\xa0\u2000-\u200b\u2028\u2029\u202f\u205f\u3000]")
_THIN_SPACE = re.compile(r"[\u2009\u200a\u202f](?<=[^\s()].)(?=[^\s()])")
_ONLY_FAILURES = re.compile(r"(?:>.*\n.*\n\n)++")  # As `parse` writes dot-brackets with no parse.


def read_corpus(
    path: PathLike, tokens: str = "auto", *, prose: bool = False, column: str | None = None
) -> Corpus:
    """Read sequences, structures, trees, a table's column, or text (docs/inputs.md)."""
    _check_tokens(tokens)
    return read_as(path, Reading(tokens, prose, None if column is None else str(column)))


def read_as(path: PathLike, reading: Reading) -> Corpus:
    reading = reading._replace(source=display_name(path))
    return tokenised(contents_of(read_bytes(path), reading), reading)


def read_like(path: PathLike, first: Corpus, reading: Reading) -> Corpus:
    """A second file, such as a test set, split into the same kind of tokens as the `first`."""
    kinds = {"dna": "nucleotides", "rna": "nucleotides", "words": "text"}
    tokens = kinds.get(first.kind, first.kind) if reading.tokens == "auto" else reading.tokens
    return read_as(path, reading._replace(tokens=tokens, follows=True))


def read_structures(path: PathLike) -> Corpus:
    """A corpus that has trees or base pairs, even if every parse in it failed."""
    text, reading = read_text(path), Reading(source=display_name(path))
    found = TREEBANK if text.lstrip().startswith("(") else detect_format(_plain(text), reading)
    contents = _read(found, text, reading)
    if found is TREEBANK:
        return _corpus(contents, reading)
    if contents.holds == "residues":
        corpus = tokenised(contents, reading)
        if corpus.partners is not None:
            return corpus
        if corpus.is_nucleotide and _ONLY_FAILURES.fullmatch(text):
            return replace(corpus, partners=np.full(len(corpus.tokens), UNKNOWN, np.int32))
    raise InputError(
        f"{reading.source} has no trees or base pairs. "
        "Give Penn brackets, or a dot-bracket, Stockholm, CT or BPSEQ file."
    )


def parse_corpus(text: str, tokens: str = "auto", source: str = "the corpus") -> Corpus:
    _check_tokens(tokens)
    reading = Reading(tokens, source=source)
    return tokenised(_text_contents(text, reading), reading)


def _check_tokens(tokens: str) -> None:
    if tokens not in TOKENS:
        raise InputError(
            f"tokens cannot be '{tokens}'.{suggestion(tokens, TOKENS)} "
            f"The choices are {', '.join(TOKENS)}."
        )


def contents_of(data: bytes, reading: Reading) -> Contents:
    """The records in a file's bytes. Lines of plain text are as they were written."""
    data = decompress(data, reading.source)
    if is_workbook(data):
        contents = read_workbook(data, reading)
    else:
        contents = _text_contents(decode(data, reading.source), reading)
    if reading.prose and contents.holds in ("lines", "cells"):
        records = [record._replace(text=_plain(record.text)) for record in contents.records]
        return prose_sentences(contents._replace(records=records))
    if reading.prose and contents.holds == "residues" and not reading.follows:
        raise InputError(
            f"{reading.source} holds sequences, not prose. Read it without that option."
        )
    return contents


def _text_contents(text: str, reading: Reading) -> Contents:
    return _read(detect_format(_plain(text), reading), text, reading)


def _read(found: Format, text: str, reading: Reading) -> Contents:
    if found is TREEBANK:  # Its words are settled, so a thin space is within one.
        text = _THIN_SPACE.sub("_", text)
    if found is not TEXT:
        return found.read(_plain(text), reading)
    lines = TEXT.read(text, reading)
    return lines._replace(records=[line for line in lines.records if _plain(line.text).strip()])


def _plain(text: str) -> str:
    """With ordinary spaces for all the others, and no soft hyphens or word joiners."""
    if text.isascii():
        return text
    return _ODD_SPACES.sub(" ", text).replace("\xad", "").replace("\u2060", "")


def split_letters(text: str) -> list[str]:
    """The characters of a text but for its spaces; a combining mark stays on its letter."""
    letters: list[str] = []
    for word in text.split():
        for position, character in enumerate(word):
            if position and unicodedata.category(character).startswith("M"):
                letters[-1] += character
            else:
                letters.append(character)
    return letters


def tokenised(contents: Contents, reading: Reading) -> Corpus:
    corpus, source = _corpus(contents, reading), reading.source
    if contents.holds != "residues":
        if not len(corpus.tokens):
            raise InputError(f"{source} has no sentences. Write one sentence on each line.")
    elif not len(corpus.tokens):
        raise InputError(
            f"{source} has headers but no sequence, so it may be truncated."
            + advice("If it is text whose first line starts with '>'", "tokens", "words")
        )
    elif repeated := [name for name, count in Counter(corpus.ids).items() if count > 1]:
        warn(f"{source}: repeated ids: {some(repeated)}. Each record is kept, in order.")
    if empty := [name for name, length in zip(corpus.ids, corpus.lengths) if not length]:
        warn(f"{source}: records with no sequence: {some(empty)}.")
    warn_of_doubts(corpus, contents, reading)
    return corpus


def _corpus(contents: Contents, reading: Reading) -> Corpus:
    records, tokens, source = contents.records, reading.tokens, reading.source
    if contents.holds in ("lines", "cells"):
        records = [record._replace(text=_plain(record.text)) for record in records]
        if tokens == "auto":
            tokens = bare_kind([record.text for record in records]) or tokens
    if tokens in ("auto", "text"):
        tokens = "auto" if contents.holds == "residues" else "words"
    ids = [record.id for record in records]
    if tokens == "words":
        corpus = Corpus.from_sentences((r.text.split() for r in records), ids=ids, source=source)
        has_only_failures = not len(corpus.tokens)  # `()` has no words and no tree.
        if has_only_failures or any(record.tree for record in records):
            corpus = replace(corpus, trees=tuple(record.tree for record in records))
    elif tokens == "letters":
        split = str.split if contents.holds == "phones" else split_letters
        letters = (split(record.text) for record in records)
        corpus = Corpus.from_sentences(letters, ids=ids, kind="letters", source=source)
    else:
        records = with_missing_data(records, tokens)
        residues = residue_corpus(records, tokens, source)
        corpus = with_structure(residues, contents._replace(records=records))
    if contents.holds in ("lines", "phones"):  # Their ids are line numbers.
        return corpus
    return replace(corpus, descriptions=tuple(record.description for record in records))
