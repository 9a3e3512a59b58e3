"""Records of nucleotides or amino acids as a Corpus."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from syntagma.base.errors import InputError
from syntagma.base.ragged import offsets_of
from syntagma.corpus.alphabets import IUPAC, LETTERS
from syntagma.corpus.corpus import Corpus, Kind
from syntagma.corpus.formats import Record

_GAPS = re.compile(r"[\s.~_\u2010-\u2015\u2212-]+")


def looks_like_nucleotides(letters: str) -> bool:
    """Nearly all bases, or else IUPAC codes only and half of them bases."""
    counts = Counter(letters[:100_000].lower())
    bases, total = sum(counts[base] for base in "acgtun"), counts.total()
    foreign = [letter for letter in counts if letter not in IUPAC]
    if not foreign:
        return bases >= 0.5 * total
    return bases >= (0.85 if any(letter.isalpha() for letter in foreign) else 0.7) * total


def residue_corpus(records: Sequence[Record], tokens: str, source: str) -> Corpus:
    """Gaps and case are dropped. `tokens` is "nucleotides", "protein" or "auto"."""
    texts = [_GAPS.sub("", record.text) for record in records]
    letters = "".join(texts)
    kind: Kind
    if tokens == "nucleotides" or (tokens == "auto" and looks_like_nucleotides(letters)):
        letters = letters.lower()
        kind = "rna" if letters.count("u") > letters.count("t") else "dna"
        letters = letters.replace(*("tu" if kind == "rna" else "ut"))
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


def _check(
    records: Sequence[Record], texts: Sequence[str], allowed: str, noun: str, source: str
) -> None:
    foreign = re.compile(f"[^{allowed}{allowed.upper()}]")
    for record, text in zip(records, texts):
        if found := foreign.search(text):
            raise InputError(
                f"{source}, record '{record.id}', position {found.start() + 1}: "
                f"'{found[0]}' is not {noun}. If this is text, pass --tokens letters."
            )
