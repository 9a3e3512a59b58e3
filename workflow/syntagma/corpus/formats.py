"""Telling sequence formats apart by their content, and splitting them into records."""

import io
import re
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from syntagma.base.errors import InputError

_COMMENTS = r"(?:\s*[;#].*\n)*\s*"
_SIGNATURES = {
    "stockholm": r"\s*# STOCKHOLM",
    "fasta": _COMMENTS + ">",
    "fastq": r"\s*@.*\n(?:(?:[A-Za-z.]*[ \t]*\n)+\+|[ACGTUNacgtun]+\s*\Z)",
    "genbank": r"\s*LOCUS  ",
    "embl": r"\s*ID   \S+;",
    "conllu": r"(?:\s*#.*\n)*\s*\d[\d.-]*(?:\t[^\t\n]*){9}(?:[ \t]*\n|\Z)",
}
_NAMES = {"stockholm": "Stockholm", "fastq": "FASTQ", "genbank": "GenBank", "embl": "EMBL"}
_NUMBERING = re.compile(r"(?<!\S)\d+(?!\S)")


class Record(NamedTuple):
    id: str
    description: str
    text: str


def detect_format(text: str) -> str:
    """The name of a sequence format, or "conllu", or "text"."""
    head = text[:1_000_000]
    return next((name for name, sign in _SIGNATURES.items() if re.match(sign, head)), "text")


def sequence_records(text: str, file_format: str, name: str) -> list[Record]:
    """The records of a file in one of Biopython's formats."""
    if file_format == "fasta":
        return list(_fasta(text))
    if file_format != "fastq" and not text.rstrip().endswith("//"):
        raise InputError(
            f"{name} is truncated: a {_NAMES[file_format]} file ends with a line '//'. "
            "Copy or download it again."
        )
    records: list[Record] = []
    try:
        with warnings.catch_warnings(action="ignore"):  # They concern annotation, which is unused.
            for record in _annotated(io.StringIO(text.strip() + "\n"), file_format):
                records.append(record)  # The count so far places an error.
    except (ValueError, AssertionError, IndexError, KeyError, StopIteration) as error:
        reason = str(error).strip().partition("\n")[0].rstrip(".") or "it cannot be read"
        raise InputError(
            f"{name}, record {len(records) + 1}: truncated or damaged {_NAMES[file_format]} "
            f"({reason}). Export it again, with its sequence."
        ) from None
    return records


def _titled(title: str, text: str) -> Record:
    name, description, *_ = [*title.split(None, 1), "", ""]
    return Record(name, description, text)


def _fasta(text: str) -> Iterator[Record]:
    from Bio.SeqIO.FastaIO import SimpleFastaParser

    stripped = map(str.strip, io.StringIO(text))
    lines = [
        line if line.isalpha() or line[0] == ">" else _NUMBERING.sub("", line)
        for line in stripped
        if line and line[0] not in ";#"
    ]
    for number, (title, sequence) in enumerate(SimpleFastaParser(io.StringIO("\n".join(lines))), 1):
        yield _titled(title.strip() or str(number), sequence)


def _annotated(stream: io.StringIO, file_format: str) -> Iterator[Record]:
    from Bio import SeqIO
    from Bio.SeqIO.QualityIO import FastqGeneralIterator

    if file_format == "fastq":
        for title, sequence, _ in FastqGeneralIterator(stream):
            yield _titled(title, sequence)
    else:
        for record in SeqIO.parse(stream, file_format):
            description = "" if record.description == record.id else record.description
            yield Record(record.id, description, str(record.seq))


def conllu_records(text: str, name: str) -> Iterator[Record]:
    """Each sentence's word forms. A space inside a form becomes an underscore."""
    words: list[str] = []
    sentence_id, count = "", 0
    for number, line in enumerate([*text.split("\n"), ""], 1):
        if line.startswith("#"):
            if named := re.match(r"#\s*sent_id\s*=\s*(\S+)", line):
                sentence_id = named[1]
        elif line.strip():
            fields = line.strip().split("\t")
            if len(fields) != 10:
                raise InputError(
                    f"{name}, line {number}: {len(fields)} columns where CoNLL-U has 10. "
                    "The file may be truncated; copy or export it again."
                )
            if fields[0].isdigit():  # Not a range of words or an empty node.
                words.append("_".join(fields[1].split()))
        elif words:
            count += 1
            yield Record(sentence_id or str(count), "", " ".join(words))
            words, sentence_id = [], ""
