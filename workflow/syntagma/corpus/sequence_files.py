"""FASTA, FASTQ, GFF3 with its sequences, and the rarer formats that Biopython reads as they are."""

import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from typing import Any
from urllib.parse import unquote

from syntagma.base.errors import InputError
from syntagma.corpus.alphabets import AMINO_ACIDS
from syntagma.corpus.records import Contents, Reading, Record, titled
from syntagma.corpus.residues import GAPS, looks_like_nucleotides

FASTQ = r"\s*@.*\n(?:(?:[A-Za-z.]*+[ \t]*+\n)++\+|[ACGTUNacgtun]+\s*\Z)"
GFF = r"\s*##gff-version|(?:\s*+#.*\n)*+\s*+(?:[^\t\n]++\t){3}\d++\t\d++\t\S++\t[-+.?]\t[012.]\t"
_FASTA = re.compile(r"(?:\s*+[;#].*\n)*+\s*>")
_NUMBERING = re.compile(r"(?<!\S)\d+(?!\S)")
_CIRCULAR = re.compile(r"\b(?:circular=(?:true|yes|y)|topology=circular)\b", re.IGNORECASE)
_SAMPLE = 100_000  # characters


def gathered(records: Iterable[Record], kind: str, source: str) -> list[Record]:
    """The records that one of Biopython's parsers gives, with its complaint as an InputError."""
    found: list[Record] = []
    try:
        with warnings.catch_warnings(action="ignore"):  # They concern annotation, which is unused.
            for record in records:
                found.append(record)  # The count so far places an error.
        if not found:
            raise ValueError("it has no record")
    except Exception as error:  # Each parser has errors of its own.
        reason = str(error).strip().partition("\n")[0].rstrip(".:")[:100] or "it cannot be read"
        raise InputError(
            f"{source}, record {len(found) + 1}: truncated or damaged {kind} "
            f"({reason}). Export it again, with its sequence."
        ) from None
    return found


def record_of(entry: Any) -> Record:
    """From one of Biopython's SeqRecords."""
    is_blank = entry.description in (entry.id, "<unknown description>")
    return Record(entry.id, "" if is_blank else entry.description, str(entry.seq))


def biopython_reader(name: str, dialect: str) -> Callable[[str, Reading], Contents]:
    """The reader of a format, given its name in messages and its name in Biopython."""

    def records(text: str) -> Iterator[Record]:
        from Bio import SeqIO

        text = text.strip() + "\n"
        stream = io.BytesIO(text.encode()) if dialect.endswith("xml") else io.StringIO(text)
        yield from map(record_of, SeqIO.parse(stream, dialect))

    return lambda text, reading: Contents(gathered(records(text), name, reading.source), "residues")


def check_ending(text: str, kind: str, source: str) -> None:
    if not text.rstrip().endswith("//"):
        raise InputError(
            f"{source} is truncated: a {kind} file ends with a line '//'. "
            "Copy or download it again."
        )


def says_circular(title: str) -> bool:
    """Whether a FASTA header says so, as NCBI's and assemblers' do."""
    return bool(_CIRCULAR.search(title))


def is_fasta(head: str, reading: Reading) -> bool:
    """Whether a leading `>` starts a header, rather than a quotation."""
    if not _FASTA.match(head):
        return False
    lines = _fasta_lines(head[:_SAMPLE])
    headers = [line[1:] for line in lines if line.startswith(">")]
    body = [line for line in lines if line.strip() and not line.startswith(">")]
    if reading.tokens in ("nucleotides", "protein") or (body and _are_residues(body)):
        return True
    are_names = all(re.match(r"\S+$|\S*[\d_|]", header) for header in headers)
    has_spaces = any(len(line.split()) > 1 for line in body)
    return are_names and (reading.tokens == "letters" or not has_spaces)


def _are_residues(lines: list[str]) -> bool:
    """Bases; or letters in unbroken lines, in blocks of ten, singly, or as upper-case protein."""
    letters = re.sub(rf"[\s*{GAPS}]", "", "".join(lines))
    if looks_like_nucleotides(letters):
        return True
    if len(re.findall("[A-Za-z]", letters)) < 0.9 * len(letters):
        return False
    blocks = [len(block) for line in lines for block in line.split()[:-1]]
    is_regular = set(blocks) <= {1} or 2 * sum(width >= 10 for width in blocks) > len(blocks)
    return is_regular or set(letters) <= set(AMINO_ACIDS + "X")


def _fasta_lines(text: str) -> list[str]:
    return [
        line if line.isalpha() or line[0] == ">" else _NUMBERING.sub("", line)
        for line in map(str.strip, io.StringIO(text))
        if line and line[0] not in ";#"
    ]


def read_fasta(text: str, _: Reading) -> Contents:
    from Bio.SeqIO.FastaIO import SimpleFastaParser

    entries = SimpleFastaParser(io.StringIO("\n".join(_fasta_lines(text))))
    records = [
        titled(title.strip() or str(number), letters)._replace(is_circular=says_circular(title))
        for number, (title, letters) in enumerate(entries, 1)
    ]
    return Contents(records, "residues")


def read_fastq(text: str, reading: Reading) -> Contents:
    from Bio.SeqIO.QualityIO import FastqGeneralIterator

    entries = FastqGeneralIterator(io.StringIO(text.strip() + "\n"))
    records = (titled(title, letters) for title, letters, _ in entries)
    return Contents(gathered(records, "FASTQ", reading.source), "residues")


def read_gff(text: str, reading: Reading) -> Contents:
    """The sequences that follow the features."""
    if not (first := re.search(r"^[ \t]*>", text, re.MULTILINE)):
        raise InputError(
            f"{reading.source} is GFF with no sequence. Give the genome's FASTA file, or GFF3 "
            "that ends with a ##FASTA section."
        )
    features = text[: first.start()].split("\n")
    circular = {unquote(line.split()[0]) for line in features if "Is_circular=true" in line}
    records = read_fasta(text[first.start() :], reading).records
    marked = [r._replace(is_circular=True) if r.id in circular else r for r in records]
    return Contents(marked, "residues")
