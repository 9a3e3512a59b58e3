"""A genome on disk, a byte a base, so that memory does not grow with it."""

import gzip
import os
import re
import shutil
import sys
import tempfile
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, cast

import numpy as np

from syntagma.base.arrays import Ints, Longs
from syntagma.base.decoding import decode
from syntagma.base.errors import InputError, some, warn
from syntagma.base.files import PathLike, display_name, read_text
from syntagma.base.ragged import offsets_of
from syntagma.corpus import Corpus
from syntagma.corpus.read import parse_corpus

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
    """Contig i is bytes `offsets[i]` to `offsets[i + 1]` of `store`, as indices into BASES."""

    names: list[str]
    offsets: Longs
    store: IO[bytes]
    source: str

    def __len__(self) -> int:
        return int(self.offsets[-1])

    def bases(self, start: int, end: int) -> Ints:
        data = os.pread(self.store.fileno(), end - start, start)  # Threads share the file.
        return np.frombuffer(data, np.uint8).astype(np.int32)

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
        parts = [COMPLEMENT[part[::-1]] if flip else part for part, flip in zip(parts, minus)]
        bases = np.concatenate([np.empty(0, np.int32), *parts])
        return self.as_corpus(bases, offsets_of(ends - starts))


@contextmanager
def open_genome(path: PathLike) -> Iterator[Genome]:
    """Ordinary FASTA, gzipped or not, is streamed. Anything else goes through the corpus reader."""
    source = display_name(path)
    with tempfile.TemporaryFile() as store:
        if Path(path).is_file() or (str(path) != "-" and not Path(path).is_fifo()):
            contigs = _stream_path(Path(path), store) or _whole(read_text(path), source, store)
        else:
            with tempfile.TemporaryFile() as copy:
                _copy_pipe(path, copy)
                streamed = _stream(copy, store)
                copy.seek(0)
                contigs = streamed or _whole(decode(copy.read(), source), source, store)
        names, lengths = contigs
        store.flush()
        if repeated := [name for name, count in Counter(names).items() if count > 1]:
            warn(f"{source}: repeated ids: {some(repeated)}. Their hits cannot be told apart.")
        yield Genome(names, offsets_of(lengths), store, source)


_Contigs = tuple[list[str], list[int]]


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
    try:
        while piece := lines.read(_PIECE) + lines.readline(_PIECE):
            for place, part in enumerate(_HEADER.split(piece)):
                if place % 2:
                    names.append([*part.decode().split(), str(len(names) + 1)][0])
                    lengths.append(0)
                elif codes := part.translate(_CODES, b" \t\r\n"):
                    if not names or _FOREIGN in codes:
                        return None
                    lengths[-1] += store.write(codes)
    except (EOFError, gzip.BadGzipFile, UnicodeDecodeError, zlib.error):
        return None
    return (names, lengths) if any(lengths) else None


def _whole(text: str, source: str, store: IO[bytes]) -> _Contigs:
    corpus = parse_corpus(text, "auto", source)
    if not corpus.is_nucleotide:
        raise InputError(
            f"{source}: this looks like {'protein' if corpus.kind == 'protein' else 'text'}, and "
            "scan reads both strands of DNA or RNA. Give a genome, or use 'syntagma score --local'."
        )
    codes = np.frombuffer("".join(corpus.vocabulary).encode().translate(_CODES), np.uint8)
    store.seek(0)
    store.write(codes[corpus.tokens].tobytes())
    return list(corpus.ids), corpus.lengths.tolist()
