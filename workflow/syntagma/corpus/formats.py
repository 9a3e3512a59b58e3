"""The formats of a corpus, told apart by their content. The first that fits is the one."""

import re
from collections.abc import Callable
from typing import NamedTuple

from syntagma.base.errors import InputError, advice
from syntagma.corpus import (
    alignments,
    columns,
    flat_files,
    pair_files,
    sequence_files,
    transcripts,
    treebank,
)
from syntagma.corpus.records import Contents, Reading, Record

_HEAD = 1_000_000  # characters, by which a format is recognised


class Format(NamedTuple):
    """`sign` is a pattern that the file starts with, or a test of its first characters."""

    name: str
    sign: str | Callable[[str, Reading], bool]
    read: Callable[[str, Reading], Contents]
    has_columns: bool = False

    def fits(self, head: str, reading: Reading) -> bool:
        if isinstance(self.sign, str):
            return bool(re.match(self.sign, head))
        return self.sign(head, reading)


def _read_lines(text: str, _: Reading) -> Contents:
    lines = enumerate(text.split("\n"), 1)
    return Contents([Record(str(n), "", line) for n, line in lines if line.strip()], "lines")


def _sequences(name: str, dialect: str, sign: str) -> Format:
    return Format(name, sign, sequence_files.biopython_reader(name, dialect))


def _refused(name: str, sign: str, fix: str = "Give the sequences as FASTA.") -> Format:
    def refuse(_: str, reading: Reading) -> Contents:
        raise InputError(
            f"{reading.source} is {name}, which is not read as a corpus. {fix}"
            + advice("To read its lines as they are", "tokens", "words")
        )

    return Format(name, sign, refuse)


_AS_TEXT = "Save its text with a sentence on each line."
TEXT = Format("text", "", _read_lines)
CONLLU = Format("CoNLL-U", transcripts.CONLLU, transcripts.read_conllu, has_columns=True)
TREEBANK = Format("a treebank", treebank.is_treebank, treebank.read_treebank)
TABLE = Format("a table", columns.is_table, columns.read_delimited, has_columns=True)
FORMATS = (
    Format("Stockholm", alignments.STOCKHOLM, alignments.read_stockholm),
    Format("GFF", sequence_files.GFF, sequence_files.read_gff),
    Format("CT", pair_files.CT, pair_files.read_ct),
    Format("BPSEQ", pair_files.BPSEQ, pair_files.read_bpseq),
    Format("dot-bracket", pair_files.is_dot_bracket, pair_files.read_dot_bracket),
    _sequences("PIR", "pir", r"\s*>(?:P1|F1|D[1LC]|R[LC]|N[13]|XX);.*\n.*\n[^>]*\*"),
    _refused("a JASPAR matrix", r"\s*>.*\n\s*A\s*\[[\d\s.]+\]\s*C\s*\["),
    Format("FASTA", sequence_files.is_fasta, sequence_files.read_fasta),
    Format("CHAT", transcripts.CHAT, transcripts.read_chat),
    _refused("SAM", r"@(?:HD\tVN|SQ\tSN|PG\tID):|\S+\t\d+\t\S+\t\d+\t\d+\t(?:\*|(?:\d+\D)+)\t"),
    Format("FASTQ", sequence_files.FASTQ, sequence_files.read_fastq),
    Format("GenBank", flat_files.GENBANK, flat_files.read_genbank),
    Format("EMBL", flat_files.EMBL, flat_files.read_embl),
    Format("Clustal", alignments.CLUSTAL, alignments.read_clustal),
    Format("PHYLIP", alignments.PHYLIP, alignments.read_phylip),
    Format("NEXUS", r"(?i)\s*#NEXUS\s", alignments.read_nexus),
    Format("MSF", alignments.MSF, alignments.alignment_reader("MSF", "msf")),
    _sequences("EMBOSS", "emboss", r"\s*#{20,}\n# Program: "),
    _sequences("IntelliGenetics", "ig", r"(?:;.*\n)++.+\n[A-Za-z\s]{8,}+[12][ \t]*(?:\n|\Z)"),
    _sequences("GFA", "gfa1", r"H\tVN:Z:1|S\t\S+\t[ACGTN]{8}"),
    _sequences("PDB", "pdb-seqres", r"HEADER {4}.{40}\d\d-[A-Z]{3}-\d\d|SEQRES +1 "),
    _sequences("mmCIF", "cif-seqres", r"data_\S+\s+(?:#\s+)?_entry\.id"),
    _sequences("UniProt XML", "uniprot-xml", r"(?:<\?xml.*?>)?\s*<uniprot\s"),
    _refused("a list of atoms", r"(?:(?:REMARK|CRYST1|MODEL) .*\n)*+ATOM +\d+ .* -?\d+\.\d{3} "),
    _refused("MAF", r"(?:track .*\n)?##maf\s"),
    _refused("MEGA", r"(?i)\s*#mega\s+(?:!|title)"),
    _refused("a GCG sequence", r"\s*!![AN]A_SEQUENCE"),
    _refused("VCF", r"\s*##fileformat=VCF"),
    _refused(
        "BED", r"(?:(?:track |browser |#).*\n)*+(?:[^\d\s]\S*\t\d+\t\d+(?:\t\S+\t\S+\t[-+.]\s|\n))"
    ),
    _refused("a profile model", r"(?:HMMER\d|INFERNAL\d)/\w|MEME version \d"),
    _refused("BLAST's report", r"(?:# )?T?BLAST[NPX] \d+\.\d"),
    _refused("a grammar", r"# syntagma grammar format \d", "Check the order of the files."),
    _refused("XML or HTML", r"(?i)\s*(?:<\?xml\s|<!DOCTYPE\s+html|<html\s+\w+=)", _AS_TEXT),
    _refused("a Praat TextGrid", r'File type = "ooTextFile', _AS_TEXT),
    _refused("a file of subtitles", r"WEBVTT\s|\s*\d+\n[\d:,]{12} --> \d", _AS_TEXT),
    CONLLU,
    TREEBANK,
    Format("tagged phones", r"\s*+.*;eword\b", transcripts.read_tagged_phones),
    Format("JSON", columns.is_json, columns.read_json, has_columns=True),
    Format("CoNLL", transcripts.is_conll, transcripts.read_conll, has_columns=True),
    TABLE,
)


def detect_format(text: str, reading: Reading) -> Format:
    """The first format that fits, or else plain text.

    Unless a column is asked for, a file is also plain text if the grammar has all its words, or
    if words are asked for and it is not CoNLL-U.
    """
    head = text[:_HEAD]
    if reading.terminals and not reading.column and set(head.split()) <= set(reading.terminals):
        return TEXT
    candidates = (CONLLU,) if reading.tokens == "words" and not reading.column else FORMATS
    found = next((candidate for candidate in candidates if candidate.fits(head, reading)), TEXT)
    if not reading.column or reading.follows or found.has_columns:
        return found
    if found is TEXT:
        return TABLE
    raise InputError(
        f"{reading.source} is {found.name}, so it has no column '{reading.column}'. "
        "Name a column only for a table."
    )
