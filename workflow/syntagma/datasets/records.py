"""Write a prepared file so that the same sources always give the same bytes."""

import gzip
from collections.abc import Iterable
from pathlib import Path


def write_lines(path: Path, lines: Iterable[str]) -> None:
    """UTF-8 with Unix line ends, gzipped without a time stamp if the name ends in .gz."""
    content = "".join(f"{line}\n" for line in lines).encode()
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(gzip.compress(content, 6, mtime=0) if path.suffix == ".gz" else content)


def write_fasta(path: Path, records: Iterable[tuple[str, str]]) -> None:
    write_lines(path, (f">{header}\n{sequence}" for header, sequence in records))
