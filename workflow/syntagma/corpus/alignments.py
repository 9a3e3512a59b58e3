"""Multiple alignments, read through Biopython."""

import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from statistics import multimode

from syntagma.base.arrays import Ints
from syntagma.base.errors import InputError, warn
from syntagma.corpus.alphabets import IUPAC
from syntagma.corpus.pairs import partners_in
from syntagma.corpus.records import Contents, Reading, Record
from syntagma.corpus.residues import looks_like_nucleotides
from syntagma.corpus.sequence_files import biopython_reader, check_ending, gathered, record_of

STOCKHOLM = r"\s*#\s?STOCKHOLM"
CLUSTAL = (
    r"\s*(?:CLUSTAL|(?:MUSCLE|PROBCONS|MSAPROBS|Kalign|Biopython).* alignment).*\n\s*+"
    r"\S++[ \t]++[A-Za-z.*~-]++[ \t\d]*+(?:\n|\Z)"
)
PHYLIP = (
    r"\s*+\d{1,9}[ \t]++\d{1,9}(?:[ \t]++[IS])?[ \t]*+\n\s*+"
    r"(?:\S++[ \t]++|.{10})(?:[A-Z?*.-]{4}[A-Z?*. -]*+|[acgtun?.-]{4}[a-z?. -]*+|[a-z-]{10}.*)\n"
)
MSF = r"\s*(?:!![AN]A_MULTIPLE_ALIGNMENT|PileUp\s+MSF:)"
_AGAIN = "\x00"  # after a repeated name, which Biopython would take for more of one sequence
_STOCKHOLM_ROW = re.compile(r"[^#]|#=GC SS_cons \S|#=GR \S+ SS \S|#=GS \S+ DE \S")
_REMARK = re.compile(r"#(?!=G|\s?STOCKHOLM)")
_NEXUS_MATRIX = re.compile(r"(?i)\bmatrix\s(?:'[^']*+'|\[[^]]*+]|[^;])*+")
_NEXUS_BASES = re.compile(r"(?i)\bdatatype\s*=\s*(?:dna|rna|nucleotide)\b")
_NEXUS_CHOICE = re.compile(r"'[^']*+'|[{(]([A-Za-z, ]++)[})]")  # A quoted name is passed over.


def read_stockholm(text: str, reading: Reading) -> Contents:
    """A sequence's pairs are those of its own SS line, or else those of SS_cons."""
    from Bio import AlignIO

    check_ending(_without_last_comments(text), "Stockholm", reading.source)
    consensuses = []
    structures: list[tuple[str, str]] = []  # Each row's marks, and their name in messages.

    @cache
    def partners(structure: str, name: str) -> Ints | None:
        try:
            return partners_in(structure)
        except ValueError as error:
            warn(f"{reading.source}, {name}: {error}, so that structure is taken as unknown.")
            return None

    def records() -> Iterator[Record]:
        for block in _stockholm_blocks(text):
            alignment = AlignIO.read(io.StringIO(block), "stockholm")
            consensus = alignment.column_annotations.get("secondary_structure", "")
            consensuses.append(consensus)
            for row in alignment:
                own = row.letter_annotations.get("secondary_structure")
                structures.append((own, f"SS of '{row.id}'") if own else (consensus, "SS_cons"))
                yield record_of(row)._replace(id=row.id.rstrip(_AGAIN))

    rows = gathered(records(), "Stockholm", reading.source)
    if looks_like_nucleotides("".join(row.text for row in rows)):  # A protein's SS has no pairs.
        rows = [
            row._replace(partners=partners(marks, name)) if marks else row
            for row, (marks, name) in zip(rows, structures)
        ]
    is_single = len(consensuses) == 1
    return Contents(rows, "residues", is_single, consensuses[0] if is_single else "")


def _without_last_comments(text: str) -> str:
    """Programs append remarks, such as their running time, after the last alignment."""
    before, end, rest = text.rpartition("\n//")
    lines = filter(None, map(str.strip, rest.split("\n")))
    return before + end if all(map(_REMARK.match, lines)) else text


def _stockholm_blocks(text: str) -> Iterator[str]:
    """Each alignment with single spaces and only the annotation that is used, for Biopython."""
    lines: list[str] = []
    for line in (" ".join(line.split()) for line in text.split("\n")):
        if line == "//":
            if lines:
                yield "\n".join(["# STOCKHOLM 1.0", *_told_apart(lines), "//\n"])
            lines = []
        elif _STOCKHOLM_ROW.match(line):
            lines.append(line)


def _told_apart(lines: list[str]) -> Iterator[str]:
    """With a mark on the names that a block repeats, as some of Rfam's seeds do."""
    uses = Counter(line.split()[0] for line in lines if line[0] != "#")
    blocks = max(multimode(uses.values()), default=1)
    seen: Counter[str] = Counter()
    for line in lines:
        fields = line.split(" ")
        place = 1 if fields[0] == "#=GR" else 0
        name = fields[place]
        if fields[0] in uses:
            seen[name] += 1
        if seen[name] and uses[name] > blocks:
            fields[place] += _AGAIN * ((seen[name] - 1) % (uses[name] // blocks))
        yield " ".join(fields)


def alignment_reader(name: str, dialect: str) -> Callable[[str, Reading], Contents]:
    """The reader of a format that holds one alignment."""
    read = biopython_reader(name, dialect)
    return lambda text, reading: read(text, reading)._replace(aligned=True)


def read_clustal(text: str, reading: Reading) -> Contents:
    """Biopython needs the usual heading, and blocks with neither tabs nor conservation lines."""
    rows = [line.split() for line in text.strip().split("\n")[1:]]
    rows = [row for row in rows if not set("".join(row)) <= set("*:.")]
    names = [name for name, *_ in rows]
    width, lines = max(map(len, names), default=0), []
    for name, *rest in rows:
        if name == names[0]:
            lines.append("")  # A blank line starts each block.
        lines.append(f"{name:{width}} {' '.join(rest)}")
    return alignment_reader("Clustal", "clustal")("CLUSTAL\n\n" + "\n".join(lines), reading)


def read_nexus(text: str, reading: Reading) -> Contents:
    """A choice of residues, `{AG}` or `(AG)`, is read as its ambiguity code; in protein, as X."""
    codes = {frozenset(bases): code for code, bases in reversed(IUPAC.items())}
    are_bases = bool(_NEXUS_BASES.search(text))

    def letter(choice: re.Match[str]) -> str:
        if choice[1] is None:
            return choice[0]
        if not are_bases:
            return "X" if choice[1].isupper() else choice[0]
        bases = frozenset(choice[1].lower().replace("u", "t")) - {",", " "}
        return codes[bases].upper() if bases in codes else choice[0]

    text = _NEXUS_MATRIX.sub(lambda matrix: _NEXUS_CHOICE.sub(letter, matrix[0]), text)
    return alignment_reader("NEXUS", "nexus")(text, reading)


def read_phylip(text: str, reading: Reading) -> Contents:
    """Names may be of any length or of ten columns, and sequences interleaved or not."""
    heading, *lines = [line.rstrip() for line in text.split("\n") if line.strip()]
    count, width = map(int, heading.split()[:2])
    text = "\n".join([f"{count} {width}", *lines])
    for dialect in ("phylip-relaxed", "phylip", "phylip-sequential"):
        with suppress(InputError):
            contents = alignment_reader("PHYLIP", dialect)(text, reading)
            if all(len(record.text) == width for record in contents.records):
                return contents._replace(aligned=len(contents.records) == count)
    raise InputError(
        f"{reading.source}: truncated or damaged PHYLIP (its first line promises {count:,} "
        f"sequences of {width:,} columns). Export it again."
    )
