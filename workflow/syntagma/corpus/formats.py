"""The formats of a corpus, told apart by their content. The first that fits is the one."""

import re
from collections.abc import Callable
from typing import NamedTuple

from syntagma.corpus import alignments, pair_files, sequence_files, transcripts, treebank
from syntagma.corpus.records import Contents, Reading, Record

_HEAD = 1_000_000  # characters, by which a format is recognised


class Format(NamedTuple):
    """`sign` is a pattern that the file starts with, or a test of its first characters."""

    name: str
    sign: str | Callable[[str, Reading], bool]
    read: Callable[[str, Reading], Contents]

    def fits(self, head: str, reading: Reading) -> bool:
        if isinstance(self.sign, str):
            return bool(re.match(self.sign, head))
        return self.sign(head, reading)


def _read_lines(text: str, _: Reading) -> Contents:
    lines = enumerate(text.split("\n"), 1)
    return Contents([Record(str(n), "", line) for n, line in lines if line.strip()], "lines")


TEXT = Format("text", "", _read_lines)
CONLLU = Format("CoNLL-U", transcripts.CONLLU, transcripts.read_conllu)
TREEBANK = Format("Penn trees", treebank.is_treebank, treebank.read_treebank)
FORMATS = (
    Format("Stockholm", alignments.STOCKHOLM, alignments.read_stockholm),
    Format("CT", pair_files.CT, pair_files.read_ct),
    Format("BPSEQ", pair_files.BPSEQ, pair_files.read_bpseq),
    Format("dot-bracket", pair_files.is_dot_bracket, pair_files.read_dot_bracket),
    Format("FASTA", sequence_files.FASTA, sequence_files.read_fasta),
    Format("FASTQ", sequence_files.FASTQ, sequence_files.read_fastq),
    Format("GenBank", sequence_files.GENBANK, sequence_files.read_genbank),
    Format("EMBL", sequence_files.EMBL, sequence_files.read_embl),
    CONLLU,
    TREEBANK,
)


def detect_format(text: str, reading: Reading) -> Format:
    """Asking for words gives the plain reading of everything but CoNLL-U."""
    head = text[:_HEAD]
    candidates = (CONLLU,) if reading.tokens == "words" else FORMATS
    return next((candidate for candidate in candidates if candidate.fits(head, reading)), TEXT)
