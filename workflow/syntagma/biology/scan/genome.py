"""A genome on disk, a byte a base, so that memory does not grow with it."""

import gzip
import os
import re
import shutil
import sys
import tempfile
import zlib
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, NamedTuple, cast

import numpy as np

from syntagma.base.arrays import Ints, Longs
from syntagma.base.errors import InputError, some, warn
from syntagma.base.files import PathLike, display_name, read_bytes
from syntagma.base.ragged import offsets_of
from syntagma.corpus import Corpus
from syntagma.corpus.read import contents_of, tokenised
from syntagma.corpus.records import Contents, Reading, Record
from syntagma.corpus.residues import bare_kind, filled_columns, is_wrapped, looks_like_nucleotides
from syntagma.corpus.sequence_files import says_circular

BASES = "acgtnrykmbvdhsw"
COMPLEMENT = np.array([BASES.index(base) for base in "tgcanyrmkvbhdsw"], np.int32)
_FOREIGN = 255
_CODES = bytes(
    BASES.find(chr(byte).lower().replace("u", "t").replace("x", "n")) % 256
    if byte < 128
    else _FOREIGN
    for byte in range(256)
)
_PIECE = 1 << 20
_HEADER = re.compile(rb">(?<![^\n]>)([^\r\n]*)\r*\n")  # `>` comes first so that it is searched for


@dataclass(frozen=True)
class Genome:
    """Contig i is bytes `offsets[i]` to `offsets[i + 1]` of `store`, as indices into BASES.

    `circular` lists the contigs whose end joins their start. `gaps` has, for a contig that the
    file gives with gap marks, the number of bases before each mark.
    """

    names: list[str]
    offsets: Longs
    store: IO[bytes]
    source: str
    circular: tuple[int, ...] = ()
    gaps: Mapping[int, Longs] = field(default_factory=dict)

    def __len__(self) -> int:
        return int(self.offsets[-1])

    def bases(self, start: int, end: int) -> Ints:
        data = os.pread(self.store.fileno(), end - start, start)  # Threads share the file.
        return np.frombuffer(data, np.uint8).astype(np.int32)

    def length_in_file(self, contig: int) -> int:
        """With its gap marks."""
        return int(self.offsets[contig + 1] - self.offsets[contig]) + len(self.gaps.get(contig, ()))

    def place_in_file(self, contig: int, position: int) -> int:
        """Where the file has a base, counting from the start of its contig, gap marks included."""
        base = position - int(self.offsets[contig])
        return base + int(np.searchsorted(self.gaps.get(contig, ()), base, side="right"))

    def position(self, contig: int, place_in_file: int) -> int:
        """The inverse of `place_in_file`. A gap mark stands for the base after it."""
        gaps = self.gaps.get(contig, np.empty(0, np.int64))
        skipped = np.searchsorted(gaps + np.arange(len(gaps)), place_in_file)
        return int(self.offsets[contig] + place_in_file - skipped)

    def around(self, contig: int, start: int, end: int) -> Ints:
        """Bases of a contig, going on from its start where `end` lies past its own."""
        first, last = self.offsets[contig : contig + 2].tolist()
        beyond = self.bases(first, first + max(0, end - last))
        return np.concatenate([self.bases(start, min(end, last)), beyond])

    def piece(self, start: int, end: int, minus: bool = False) -> Corpus:
        """A stretch of the contigs laid end to end, as a sequence for each contig that it meets."""
        first, last = np.searchsorted(self.offsets, [start + 1, end])
        edges = np.concatenate([[start], self.offsets[first:last], [end]]) - start
        bases = self.bases(start, end)
        if minus:
            bases, edges = COMPLEMENT[bases[::-1]], len(bases) - edges[::-1]
        return self.as_corpus(bases, edges)

    def as_corpus(self, bases: Ints, offsets: Longs) -> Corpus:
        count = len(offsets) - 1
        return Corpus(
            bases, offsets, tuple(BASES), ("",) * count, np.ones(count), "dna", self.source
        )

    def stretches(self, starts: Longs, ends: Longs, minus: np.ndarray) -> Corpus:
        """A sequence for each interval, read along its own strand."""
        parts = [self.bases(start, end) for start, end in zip(starts.tolist(), ends.tolist())]
        return self.on_strands(parts, minus)

    def on_strands(self, parts: list[Ints], minus: np.ndarray) -> Corpus:
        parts = [COMPLEMENT[part[::-1]] if flip else part for part, flip in zip(parts, minus)]
        bases = np.concatenate([np.empty(0, np.int32), *parts])
        return self.as_corpus(bases, offsets_of([len(part) for part in parts]))


@contextmanager
def open_genome(path: PathLike) -> Iterator[Genome]:
    """Ordinary FASTA, gzipped or not, is streamed. Anything else goes through the corpus reader."""
    source = display_name(path)
    with tempfile.TemporaryFile() as store:
        if Path(path).is_file() or (str(path) != "-" and not Path(path).is_fifo()):
            contigs = _stream_path(Path(path), store) or _whole(read_bytes(path), source, store)
        else:
            with tempfile.TemporaryFile() as copy:
                _copy_pipe(path, copy)
                streamed = _stream(copy, store)
                copy.seek(0)
                contigs = streamed or _whole(copy.read(), source, store)
        names, lengths, circular, gaps = contigs
        store.flush()
        if repeated := [name for name, count in Counter(names).items() if count > 1]:
            warn(f"{source}: repeated ids: {some(repeated)}. Their hits cannot be told apart.")
        yield Genome(names, offsets_of(lengths), store, source, tuple(circular), gaps)


class _Contigs(NamedTuple):
    names: list[str]
    lengths: list[int]
    circular: list[int]
    gaps: dict[int, Longs]


def _copy_pipe(path: PathLike, copy: IO[bytes]) -> None:
    if str(path) == "-":
        shutil.copyfileobj(sys.stdin.buffer, copy)
    else:
        with Path(path).open("rb") as pipe:
            shutil.copyfileobj(pipe, copy)


def _stream_path(path: Path, store: IO[bytes]) -> _Contigs | None:
    try:
        file = path.open("rb")
    except OSError:  # The corpus reader says why.
        return None
    with file:
        return _stream(file, store)


def _stream(file: IO[bytes], store: IO[bytes]) -> _Contigs | None:
    """None at the first sign that this is not ordinary FASTA of nucleotides."""
    file.seek(0)
    is_gzipped = file.read(2) == b"\x1f\x8b"
    file.seek(0)
    lines = cast(IO[bytes], gzip.GzipFile(fileobj=file, mode="rb")) if is_gzipped else file
    names: list[str] = []
    lengths: list[int] = []
    circular: list[int] = []
    try:
        while piece := lines.read(_PIECE) + lines.readline(_PIECE):
            for place, part in enumerate(_HEADER.split(piece)):
                if place % 2:
                    if says_circular(part.decode()):
                        circular.append(len(names))
                    names.append([*part.decode().split(), str(len(names) + 1)][0])
                    lengths.append(0)
                elif codes := part.translate(_CODES, b" \t\r\n"):
                    if not names or _FOREIGN in codes:
                        return None
                    lengths[-1] += store.write(codes)
    except (EOFError, gzip.BadGzipFile, UnicodeDecodeError, zlib.error):
        return None
    return _Contigs(names, lengths, circular, {}) if any(lengths) else None


def _whole(data: bytes, source: str, store: IO[bytes]) -> _Contigs:
    reading = Reading(source=source)
    contents = contents_of(data, reading)
    contents = _bare_contigs(contents, source) if contents.holds == "lines" else contents
    corpus = tokenised(contents, reading) if contents.holds == "residues" else None
    if corpus is None or not corpus.is_nucleotide:
        raise InputError(
            f"{source}: this looks like {'protein' if corpus else 'text'}, and scan reads both "
            "strands of DNA or RNA. Give a genome, or use 'syntagma score' for other sequences."
        )
    codes = np.frombuffer("".join(corpus.vocabulary).encode().translate(_CODES), np.uint8)
    store.seek(0)
    store.write(codes[corpus.tokens].tobytes())
    circular = [index for index, record in enumerate(contents.records) if record.is_circular]
    gaps = {}
    for index, record in enumerate(contents.records):
        if len(record.text) > corpus.lengths[index]:
            marks = np.flatnonzero(~filled_columns(record.text))
            gaps[index] = marks - np.arange(len(marks))
    return _Contigs(list(corpus.ids), corpus.lengths.tolist(), circular, gaps)


def _bare_contigs(contents: Contents, source: str) -> Contents:
    """Bases with no header are one contig if their lines are wrapped or numbered."""
    lines = contents.records
    bases = [re.sub(r"[\s\d]+", "", line.text) for line in lines]
    if not looks_like_nucleotides("".join(bases)) or not any(bases):
        return contents._replace(holds="residues") if bare_kind(bases) else contents
    is_numbered = all(re.search(r"\d", line.text) for line in lines)
    if len(lines) > 1 and (is_numbered or is_wrapped(bases)):
        warn(
            f"{source} has no header, so its {len(lines):,} lines are read as one contig, named "
            "'1'. To name it, or to keep the lines apart, put a line '>name' above each sequence."
        )
        return Contents([Record("1", "", "".join(bases))], "residues")
    if len(lines) > 1 and len(set(map(len, bases[:-1]))) == 1:
        warn(
            f"{source} has no header, so each line is read as a contig, named by its number. "
            "If they are one sequence, put a line '>name' above it."
        )
    return Contents([line._replace(text=text) for line, text in zip(lines, bases)], "residues")
