"""Records of nucleotides or amino acids as a Corpus."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from syntagma.base.arrays import Bools
from syntagma.base.errors import InputError, advice
from syntagma.base.ragged import offsets_of
from syntagma.corpus.alphabets import IUPAC, LETTERS
from syntagma.corpus.corpus import UNKNOWN, Corpus, Kind
from syntagma.corpus.pairs import without_gaps
from syntagma.corpus.records import Contents, Record

GAPS = ".~_\u2010\u2011\u2012\u2013\u2014\u2015\u2212-"
_GAPS = re.compile(rf"[\s{GAPS}]+")
_BARE = re.compile(r"\s*[A-Za-z-]+\*?\s*")
_SHORTEST_BARE_SEQUENCE = 8  # letters, on average
_USUAL_WIDTHS = (60, 70, 80)
_AS_HYPHENS = str.maketrans(dict.fromkeys(GAPS, "-"))


def looks_like_nucleotides(letters: str) -> bool:
    """Nearly all bases, or else IUPAC codes only and half of them bases."""
    counts = Counter(_GAPS.sub("", letters[:200_000])[:100_000].lower())
    bases, total = sum(counts[base] for base in "acgtun"), counts.total()
    foreign = [letter for letter in counts if letter not in IUPAC]
    if not foreign:
        return bases >= 0.5 * total
    return bases >= (0.85 if any(letter.isalpha() for letter in foreign) else 0.7) * total


def bare_kind(lines: Sequence[str], shortest: int = _SHORTEST_BARE_SEQUENCE) -> str | None:
    """The kind of molecule, if each line is one unbroken sequence that is too long for a word."""
    if not lines or not all(_BARE.fullmatch(line) for line in lines):
        return None
    letters = _GAPS.sub("", "".join(lines))
    counts = Counter(letters[:100_000].lower())
    if len(letters) < shortest * len(lines):
        return None
    if (
        set(counts) <= set(IUPAC)
        and sum(counts[base] for base in "acgtun") >= 0.85 * counts.total()
    ):
        return "nucleotides"
    is_varied = len(counts) >= 12 and sum(counts[rare] for rare in "bjouz") <= 0.01 * counts.total()
    is_long = len(letters) >= 2 * shortest * len(lines)
    return "protein" if is_varied and is_long and letters.isupper() else None


def is_wrapped(lines: Sequence[str]) -> bool:
    """Whether the lines look like one sequence, broken at a usual width."""
    *full, last = (len(line.strip()) for line in lines)
    if len(set(full)) != 1 or last > full[0]:
        return False
    return full[0] in _USUAL_WIDTHS or (last < full[0] and len(full) > 1 and full[0] >= 40)


def with_missing_data(records: list[Record], tokens: str) -> list[Record]:
    """In rows of one width, `?` is a residue that nobody knows, so it becomes N or X."""
    if not any("?" in record.text for record in records):
        return records
    rows = ["".join(record.text.split()) for record in records]
    if len(rows) < 2 or len(set(map(len, rows))) > 1:
        return records
    known = "".join(rows).replace("?", "")
    code = "N" if _are_nucleotides(known, tokens) else "X"
    return [record._replace(text=record.text.replace("?", code)) for record in records]


def _are_nucleotides(letters: str, tokens: str) -> bool:
    return tokens == "nucleotides" or (tokens == "auto" and looks_like_nucleotides(letters))


def residue_corpus(records: Sequence[Record], tokens: str, source: str) -> Corpus:
    """Gaps and case are dropped. `tokens` is "nucleotides", "protein" or "auto"."""
    texts = [_GAPS.sub("", record.text) for record in records]
    letters = "".join(texts)
    kind: Kind
    if _are_nucleotides(letters, tokens):
        letters = letters.lower()
        kind = "rna" if letters.count("u") > letters.count("t") else "dna"
        letters = letters.replace("t", "u") if kind == "rna" else letters.replace("u", "t")
        _check(records, texts, "".join(IUPAC), "a nucleotide", source)
    else:
        texts = [text.rstrip("*") for text in texts]
        _check(records, texts, "a-z*", "an amino acid", source)
        kind, letters = "protein", "".join(texts).upper().replace("*", "X")
    data = np.frombuffer(letters.encode("ascii"), np.uint8)
    others = [chr(code) for code in range(128) if chr(code) not in LETTERS[kind]]
    vocabulary = (*LETTERS[kind], *(letter for letter in others if letter in letters))
    codes = np.zeros(128, np.int32)
    codes[[ord(letter) for letter in vocabulary]] = np.arange(len(vocabulary))
    return Corpus(
        codes[data],
        offsets_of([len(text) for text in texts]),
        vocabulary,
        tuple(record.id for record in records),
        np.ones(len(records)),
        kind,
        source,
    )


def with_structure(corpus: Corpus, contents: Contents) -> Corpus:
    """The corpus of some records, with their base pairs and their columns in an alignment."""
    records = contents.records
    has_pairs = corpus.is_nucleotide and any(record.partners is not None for record in records)
    is_aligned = contents.aligned or _is_alignment(records)
    if not (has_pairs or is_aligned):
        return corpus
    partners, columns = [], []
    for record, length in zip(records, corpus.lengths):
        filled = filled_columns(record.text)
        columns.append(np.flatnonzero(filled)[:length].astype(np.int32))  # Less a final stop.
        if record.partners is None:
            partners.append(np.full(length, UNKNOWN, np.int32))
        else:
            partners.append(without_gaps(record.partners, filled))
    return replace(
        corpus,
        partners=np.concatenate(partners) if has_pairs else None,
        columns=np.concatenate(columns) if is_aligned else None,
        consensus=contents.consensus,
    )


def _is_alignment(records: Sequence[Record]) -> bool:
    """Whether there are several records of one width, with gaps."""
    rows = ["".join(record.text.split()) for record in records]
    return len(rows) > 1 and len(set(map(len, rows))) == 1 and any(map(_GAPS.search, rows))


def filled_columns(text: str) -> Bools:
    """For each character but the spaces, whether it is a residue rather than a gap."""
    marked = "".join(text.split()).translate(_AS_HYPHENS).encode("ascii", "replace")
    return np.frombuffer(marked, np.uint8) != ord("-")


def _check(
    records: Sequence[Record], texts: Sequence[str], allowed: str, noun: str, source: str
) -> None:
    foreign = re.compile(f"[^{allowed}{allowed.upper()}]")
    for record, text in zip(records, texts):
        if found := foreign.search(text):
            fix = advice("If this is text", "tokens", "letters") or " Correct or remove it."
            if found[0] == ">":  # As `cat` leaves it, after a file with no final line break.
                fix = " If it starts a header, put a line break before it."
            raise InputError(
                f"{source}, record '{record.id}', position {found.start() + 1}: "
                f"'{found[0]}' is not {noun}.{fix}"
            )
