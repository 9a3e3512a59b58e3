"""Alice in Wonderland, a paragraph a line, with and without the spaces between its words."""

import re
from collections.abc import Mapping
from pathlib import Path

from syntagma.datasets.records import write_lines

SOURCES: tuple[str, ...] = ("alice/alice29.txt",)
FILES = ("alice_words.txt", "alice_letters.txt")


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    text = sources[SOURCES[0]].read_text(encoding="latin-1")
    story = re.sub(r"CHAPTER [IVX]+|THE END", "", text[text.index("Alice was beginning") :])
    blocks = re.split(r"\n\s*\n", story.lower().replace("'", ""))
    paragraphs = [words for block in blocks if (words := re.findall("[a-z]+", block))]
    for name, space in zip(FILES, (" ", ""), strict=True):
        write_lines(folder / name, map(space.join, paragraphs))
