"""RNA sequences with their base pairs: dot-bracket, CT and BPSEQ files."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from syntagma.base.arrays import Ints
from syntagma.base.errors import InputError
from syntagma.corpus.pairs import partners_in
from syntagma.corpus.records import Contents, Reading, Record, titled

_BASES = r"[ACGTUNRYKMSWBDHVXacgtunrykmswbdhvx.~_-]++"
_MARKS = r"[][(){}<>.,:_~|+?A-Za-z-]"
_NUMBERS = r"(?:[ \t]++[][(){}\d., \t+−-]*+)?"  # An energy, as RNAfold and RNAsubopt print it.
_BASES_THEN_MARKS = re.compile(
    rf"^[ \t]*+(?P<bases>{_BASES}){_NUMBERS}\n"
    rf"(?=\s*+(?P<marks>(?=[.,:_~?(\[{{<]){_MARKS}++){_NUMBERS}$)",
    re.MULTILINE,
)
_COMMENTS = re.compile(r"(?:\s*+[;#].*\n)*+\s*+")
_STRUCTURE = re.compile(rf"(?=.*[][(){{}}<>?]){_MARKS}+|[.,:_~|+x-]*[.,:][.,:_~|+x-]*")
_AFTER_FOLDING = re.compile(r"frequency of mfe|(?:minimum )?free energy", re.IGNORECASE)

CT = r"(?:\s*+#.*\n)*+\s*+\d++(?:[ \t].*)?\n\s*+1[ \t]++[A-Za-z](?:[ \t]++\d++){4}[ \t]*+(?:\n|\Z)"
BPSEQ = r"(?:\s*+[^\d\s].*\n){0,20}" + "".join(
    rf"\s*+{number}[ \t]++[ACGTUNacgtun][ \t]++-?\d++[ \t]*+(?:\n|\Z)" for number in (1, 2, 3)
)
_ENERGY = re.compile(r"(?:ENERGY|dG)\s*=\s*\S+(?:\s*\[initially[^\]]*\])?", re.IGNORECASE)
_ENERGY_PART = re.compile(r"[][()]|[][(−+-]*\d[\d.,]*[])]?")
_NAMED = re.compile(r"(?:#\s*)?(?:file)?name:\s*(\S+)|[#>]\s*(\S+)$", re.IGNORECASE)


def is_dot_bracket(head: str, _: Reading) -> bool:
    """Whether a line of marks follows a line of bases, under FASTA headers or with none."""
    start = next(_COMMENTS.finditer(head)).end()
    if not head.startswith(">", start):
        first = _BASES_THEN_MARKS.match(head[start:])
        return bool(
            first
            and len(first["bases"]) == len(first["marks"]) > 4
            and is_structure(first["marks"])
        )
    found = list(_BASES_THEN_MARKS.finditer(head))
    if any(re.search(r"[(\[{<?]", pair["marks"]) and is_structure(pair["marks"]) for pair in found):
        return True
    # Dots alone could be the gaps of an alignment, unless every record has them, one a base.
    unpaired = sum(pair["marks"] == "." * len(pair["bases"]) for pair in found)
    return unpaired == head.count(">")


def is_structure(marks: str) -> bool:
    """Whether a word is in dot-bracket notation, where letters are the rarer marks."""
    return bool(_STRUCTURE.fullmatch(marks)) and 2 * sum(map(str.isalpha, marks)) < len(marks)


@dataclass
class _Fold:
    title: str
    line: int
    bases: str = ""
    marks: str = ""
    has_header: bool = True

    @property
    def is_complete(self) -> bool:
        return len(self.marks) >= len(self.bases) > 0


def read_dot_bracket(text: str, reading: Reading) -> Contents:
    """Of several structures under one sequence, the first counts. With none, it is unknown."""
    records = []
    for number, fold in enumerate(_folds(text), 1):
        record = titled(_ENERGY.sub("", fold.title).strip() or str(number), fold.bases)
        place = f"{reading.source}, line {fold.line}, record '{record.id}'"
        if fold.marks:
            record = record._replace(partners=checked_partners(fold.marks, fold.bases, place))
        records.append(record)
    return Contents(records, "residues")


def checked_partners(marks: str, bases: str, place: str) -> Ints:
    if len(marks) != len(bases):
        raise InputError(
            f"{place}: the structure has {len(marks):,} marks for {len(bases):,} bases. "
            "Give one mark for each base, or ? where it is unknown."
        )
    try:
        return partners_in(marks)
    except ValueError as error:
        raise InputError(f"{place}: in the structure, {error}. Balance the brackets.") from None


def _folds(text: str) -> list[_Fold]:
    folds: list[_Fold] = []
    name = ""  # From a comment, for a record with no header.
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or line[0] in ";#" or _AFTER_FOLDING.match(line):
            name = name or _name_in(line)
            continue
        first = line.split()[0]
        is_marks = bool(_STRUCTURE.fullmatch(first))
        is_wrapped = bool(folds and folds[-1].marks and not folds[-1].is_complete)
        if line[0] == ">" and not (is_marks and is_wrapped and "<" in folds[-1].marks):
            folds.append(_Fold(line[1:], number))
        elif is_marks and folds:
            folds[-1].marks += "" if folds[-1].is_complete else first
        else:
            if not folds or (folds[-1].is_complete and not folds[-1].has_header):
                folds.append(_Fold(name, number, has_header=False))
            folds[-1].bases += "".join(
                part for part in line.split() if not _ENERGY_PART.fullmatch(part)
            )
        name = ""
    return folds


def _name_in(comment: str) -> str:
    named = _NAMED.match(comment)
    return re.sub(r"\.bpseq$", "", named[1] or named[2]) if named else ""


_Rows = list[tuple[int, list[str]]]  # Each base's line number, and its index, letter and partner.


def _fields(text: str) -> Iterator[tuple[int, list[str]]]:
    return ((n, line.split()) for n, line in enumerate(text.split("\n"), 1) if line.strip())


def read_ct(text: str, reading: Reading) -> Contents:
    records: list[Record] = []
    lines = ((line, fields) for line, fields in _fields(text) if not fields[0].startswith("#"))
    for number, (count, *title) in lines:
        place = f"{reading.source}, line {number}"
        if not re.fullmatch(r"[0-9]{1,9}", count):
            raise InputError(f"{place}: a CT record starts with its number of bases. Add it.")
        rows = [
            (line, [*fields[:2], *fields[4:5]])
            for _, (line, fields) in zip(range(int(count)), lines)
        ]
        if len(rows) < int(count):
            raise InputError(
                f"{place}: the record has {len(rows):,} of its {int(count):,} bases, so the file "
                "is truncated. Copy or export it again."
            )
        name = _ENERGY.sub("", " ".join(title)).strip() or str(len(records) + 1)
        records.append(_listed(name, rows, reading.source))
    return Contents(records, "residues")


def read_bpseq(text: str, reading: Reading) -> Contents:
    """A record starts wherever the numbering does, and is named by the comments above it."""
    found: list[tuple[str, _Rows]] = []
    name = ""
    for number, fields in _fields(text):
        if not fields[0].isdecimal():
            name = name or _name_in(" ".join(fields))
            continue
        if fields[0] == "1" or not found:
            found.append((name or str(len(found) + 1), []))
        found[-1][1].append((number, fields))
        name = ""
    return Contents([_listed(*record, reading.source) for record in found], "residues")


def _listed(title: str, rows: _Rows, source: str) -> Record:
    """The record of a row for each base. Files write 0 for unpaired, and -1 for unknown."""
    for index, (line, fields) in enumerate(rows, 1):
        if not re.fullmatch(rf"{index} \S (?:-1|[0-9]{{1,9}})", " ".join(fields)):
            raise InputError(
                f"{source}, line {line}: expected base {index}, with its letter and its partner. "
                "The file may be truncated; copy or export it again."
            )
    partners = np.array([int(fields[2]) - 1 for _, fields in rows], np.int32)
    for index, ((line, _), partner) in enumerate(zip(rows, partners.tolist())):
        if partner >= 0 and (
            partner == index or partner >= len(rows) or partners[partner] != index
        ):
            raise InputError(
                f"{source}, line {line}: base {index + 1} pairs with {partner + 1}, "
                "which does not pair with it. List each pair at both of its bases."
            )
    return titled(title, "".join(fields[1] for _, fields in rows))._replace(partners=partners)
