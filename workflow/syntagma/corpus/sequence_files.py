"""Files of unaligned sequences, read through Biopython."""

import io
import re
import warnings
from collections.abc import Iterable, Iterator

from syntagma.base.errors import InputError
from syntagma.corpus.records import Contents, Reading, Record, titled

FASTA = r"(?:\s*+[;#].*\n)*+\s*>"
FASTQ = r"\s*@.*\n(?:(?:[A-Za-z.]*[ \t]*\n)+\+|[ACGTUNacgtun]+\s*\Z)"
GENBANK = r"\s*LOCUS  "
EMBL = r"\s*ID   \S+;"
_NUMBERING = re.compile(r"(?<!\S)\d+(?!\S)")


def gathered(records: Iterable[Record], kind: str, source: str) -> list[Record]:
    """The records that one of Biopython's parsers gives, with its complaint as an InputError."""
    found: list[Record] = []
    try:
        with warnings.catch_warnings(action="ignore"):  # They concern annotation, which is unused.
            for record in records:
                found.append(record)  # The count so far places an error.
    except (ValueError, AssertionError, IndexError, KeyError, StopIteration) as error:
        reason = str(error).strip().partition("\n")[0].rstrip(".") or "it cannot be read"
        raise InputError(
            f"{source}, record {len(found) + 1}: truncated or damaged {kind} "
            f"({reason}). Export it again, with its sequence."
        ) from None
    return found


def check_ending(text: str, kind: str, source: str) -> None:
    if not text.rstrip().endswith("//"):
        raise InputError(
            f"{source} is truncated: a {kind} file ends with a line '//'. "
            "Copy or download it again."
        )


def read_fasta(text: str, _: Reading) -> Contents:
    from Bio.SeqIO.FastaIO import SimpleFastaParser

    stripped = map(str.strip, io.StringIO(text))
    lines = [
        line if line.isalpha() or line[0] == ">" else _NUMBERING.sub("", line)
        for line in stripped
        if line and line[0] not in ";#"
    ]
    entries = enumerate(SimpleFastaParser(io.StringIO("\n".join(lines))), 1)
    records = [
        titled(title.strip() or str(number), letters) for number, (title, letters) in entries
    ]
    return Contents(records, "residues")


def read_fastq(text: str, reading: Reading) -> Contents:
    from Bio.SeqIO.QualityIO import FastqGeneralIterator

    entries = FastqGeneralIterator(io.StringIO(text.strip() + "\n"))
    records = (titled(title, letters) for title, letters, _ in entries)
    return Contents(gathered(records, "FASTQ", reading.source), "residues")


def read_genbank(text: str, reading: Reading) -> Contents:
    check_ending(text, "GenBank", reading.source)
    return Contents(gathered(_annotated(text, "genbank"), "GenBank", reading.source), "residues")


def read_embl(text: str, reading: Reading) -> Contents:
    check_ending(text, "EMBL", reading.source)
    return Contents(gathered(_annotated(text, "embl"), "EMBL", reading.source), "residues")


def _annotated(text: str, file_format: str) -> Iterator[Record]:
    from Bio import SeqIO

    for record in SeqIO.parse(io.StringIO(text.strip() + "\n"), file_format):
        description = "" if record.description == record.id else record.description
        yield Record(record.id, description, str(record.seq))
