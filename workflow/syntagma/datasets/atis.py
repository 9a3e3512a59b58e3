"""Real ATIS requests: the lower-cased word forms of UD English-ATIS, in its own split."""

import re
from collections.abc import Mapping
from pathlib import Path

from syntagma.datasets.records import write_lines

SPLITS = ("train", "dev", "test")
SOURCES: tuple[str, ...] = tuple(f"ud-atis/en_atis-ud-{split}.conllu" for split in SPLITS)
FILES = tuple(f"atis.{split}.txt" for split in SPLITS)
FORM = re.compile(r"^\d+\t([^\t]+)\t", re.MULTILINE)


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    for source, name in zip(SOURCES, FILES, strict=True):
        blocks = sources[source].read_text(encoding="utf-8").strip().split("\n\n")
        write_lines(folder / name, (" ".join(FORM.findall(block)).lower() for block in blocks))
