"""Reading a corpus from any supported file."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from syntagma.base.errors import InputError, some, suggestion, warn
from syntagma.base.files import PathLike, display_name, read_text
from syntagma.corpus.corpus import UNKNOWN, Corpus, Kind
from syntagma.corpus.formats import TREEBANK, Format, detect_format
from syntagma.corpus.records import Contents, Reading, Record
from syntagma.corpus.residues import residue_corpus, with_structure

TOKENS = ("auto", "words", "letters", "nucleotides", "protein")
_ODD_SPACES = re.compile("[\xa0\u2000-\u200b\u202f\u205f\u2060\u3000]")
_ONLY_FAILURES = re.compile(r"(?:>.*\n.*\n\n)++")  # As `parse` writes dot-brackets with no parse.
# Lines of bases alone are sequences, not words, once they are this long on average.
_SHORTEST_BARE_SEQUENCE = 8


def read_corpus(path: PathLike, tokens: str = "auto") -> Corpus:
    """Read sequences, structures, trees, or text with a sentence a line (docs/inputs.md)."""
    return parse_corpus(read_text(path), tokens, display_name(path))


def read_structures(path: PathLike) -> Corpus:
    """A corpus that has trees or base pairs, even if every parse in it failed."""
    text, source = read_text(path), display_name(path)
    corpus = parse_corpus(text, "auto", source, TREEBANK if text.lstrip()[0] == "(" else None)
    if corpus.is_nucleotide and corpus.partners is None and _ONLY_FAILURES.fullmatch(text):
        return replace(corpus, partners=np.full(len(corpus.tokens), UNKNOWN, np.int32))
    if corpus.partners is None and not corpus.trees:
        raise InputError(
            f"{source} has no trees or base pairs. "
            "Give Penn brackets, or a dot-bracket, Stockholm, CT or BPSEQ file."
        )
    return corpus


def parse_corpus(
    text: str, tokens: str = "auto", source: str = "the corpus", known: Format | None = None
) -> Corpus:
    if tokens not in TOKENS:
        raise InputError(
            f"tokens cannot be '{tokens}'.{suggestion(tokens, TOKENS)} "
            f"The choices are {', '.join(TOKENS)}."
        )
    if not text.isascii():
        text = _ODD_SPACES.sub(" ", text).replace("\xad", "")
    reading = Reading(source, tokens)
    contents = (known or detect_format(text, reading)).read(text, reading)
    if contents.holds == "residues":
        return _sequences(contents, tokens, source)
    records = contents.records
    if not any(record.text for record in records) and not known:
        raise InputError(f"{source} has no sentences. Write one sentence on each line.")
    if tokens == "auto" and contents.holds == "lines" and _bare_sequences(records):
        tokens = "nucleotides"
    corpus = _tokenise(records, "words" if tokens == "auto" else tokens, source)
    if contents.holds == "sentences":
        trees = tuple(record.tree for record in records) if corpus.kind == "words" else ()
        return replace(corpus, descriptions=("",) * len(corpus), trees=trees)
    return corpus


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


def _bare_sequences(records: Sequence[Record]) -> bool:
    bases = re.compile(r"\s*[ACGTUNacgtun]+\s*")
    return all(bases.fullmatch(record.text) for record in records) and (
        sum(len(record.text.strip()) for record in records)
        >= _SHORTEST_BARE_SEQUENCE * len(records)
    )


def _tokenise(records: Sequence[Record], tokens: str, source: str) -> Corpus:
    if tokens not in ("words", "letters"):
        return residue_corpus(records, tokens, source)
    kind: Kind = "words" if tokens == "words" else "letters"
    split = str.split if kind == "words" else split_letters
    sentences = (split(record.text) for record in records)
    ids = (record.id for record in records)
    return Corpus.from_sentences(sentences, ids=ids, kind=kind, source=source)


def _sequences(contents: Contents, tokens: str, source: str) -> Corpus:
    records = contents.records
    corpus = _tokenise(records, tokens, source)
    if not len(corpus.tokens):
        raise InputError(
            f"{source} has headers but no sequence, so it may be truncated. "
            "If it is text whose first line starts with '>', pass --tokens words."
        )
    if repeated := [name for name, count in Counter(corpus.ids).items() if count > 1]:
        warn(f"{source}: repeated ids: {some(repeated)}. Each record is kept, in order.")
    if empty := [name for name, length in zip(corpus.ids, corpus.lengths) if not length]:
        warn(f"{source}: records with no sequence: {some(empty)}.")
    corpus = corpus if corpus.kind == "letters" else with_structure(corpus, contents)
    return replace(corpus, descriptions=tuple(record.description for record in records))
