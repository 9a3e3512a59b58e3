"""The ATIS and CommandTalk grammars with their test sentences, recoded from Latin-1."""

import zipfile
from collections.abc import Mapping
from pathlib import Path

from syntagma.datasets.records import write_lines

SOURCES: tuple[str, ...] = ("large-grammars/large_grammars.zip",)
FILES = ("atis.cfg", "atis_sentences.txt", "commandtalk.cfg.gz", "commandtalk_sentences.txt")


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    with zipfile.ZipFile(sources[SOURCES[0]]) as archive:
        for name in FILES:
            content = archive.read(f"large_grammars/{name.removesuffix('.gz')}")
            write_lines(folder / name, content.decode("latin-1").splitlines())
