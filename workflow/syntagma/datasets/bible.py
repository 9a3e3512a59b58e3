"""The Bible in six languages, a verse a line, from CrossWire's SWORD modules."""

import functools
import html
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from syntagma.datasets.records import write_lines

MODULES = {
    "chinese": "ChiUns",
    "danish": "DaOT1871NT1907",
    "english": "KJV",
    "french": "FreBDM1744",
    "spanish": "SpaRV",
    "swedish": "Swe1917",
}
SOURCES: tuple[str, ...] = tuple(f"bible/{module}.zip" for module in MODULES.values())
FILES = tuple(f"{language}.txt" for language in MODULES)
BOOKS_IN_OLD_TESTAMENT = 39  # the Swedish edition goes on with the Apocrypha
EDITORIAL = re.compile(r"<(note|title)\b[^>]*(?<!/)>.*?</\1>", re.DOTALL)
# The Swedish edition sets its footnotes as a paragraph of the chapter's last verse.
FOOTNOTE = re.compile(r'<div sID="\w+" type="x-p"/>\s*\[\d+\].*|\[\d+\]', re.DOTALL)
BREAK = re.compile(r"<(?:div|l|lb|lg|milestone)\b[^>]*>|¶")
TAG = re.compile(r"<[^>]*>")
WORD = re.compile(r"\w+(?:['’-]\w+)*|\S")


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    for source, (language, module) in zip(SOURCES, MODULES.items(), strict=True):
        lines = (tokenise(verse, language) for verse in _verses(sources[source], module))
        write_lines(folder / f"{language}.txt", filter(None, lines))


def tokenise(verse: str, language: str) -> str:
    """OSIS markup to lower-case words and marks, or in Chinese characters, between spaces."""
    for markup in (EDITORIAL, FOOTNOTE, BREAK):
        verse = markup.sub(" ", verse)
    text = TAG.sub("", html.unescape(TAG.sub("", verse)))
    return " ".join(re.findall(r"\S" if language == "chinese" else WORD, text.lower()))


def _verses(path: Path, module: str) -> Iterator[str]:
    from pysword.modules import SwordModules

    library = SwordModules(str(path))
    library.parse_modules()
    bible = library.get_bible_from_module(module)
    # pysword inflates a whole book again for every verse.
    bible._decompressed_text = functools.lru_cache(maxsize=2)(bible._decompressed_text)
    books = bible.get_structure().get_books()
    for book in books["ot"][:BOOKS_IN_OLD_TESTAMENT] + books["nt"]:
        yield from bible.get_iter(books=book.name, clean=False)
