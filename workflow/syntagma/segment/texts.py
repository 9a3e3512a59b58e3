"""Reading a text to segment, and writing it back with only its spaces changed."""

import unicodedata
from collections.abc import Sequence

from syntagma.base.arrays import Bools
from syntagma.base.files import PathLike, display_name, read_bytes
from syntagma.corpus import Corpus
from syntagma.corpus.read import contents_of, tokenised
from syntagma.corpus.records import Reading
from syntagma.segment.words import to_words

_SPACES = "\t\u200b"  # and those that Unicode calls spaces
_UNSEEN = "\xad\u2060"  # The soft hyphen and the word joiner are not letters.


def read_letters(
    path: PathLike, prose: bool = False, column: str | None = None
) -> tuple[Corpus, list[str]]:
    """The letters or tagged phones, and for plain text each line as it was written."""
    reading = Reading("letters", prose, column, display_name(path))
    contents = contents_of(read_bytes(path), reading)
    written = [record.text for record in contents.records] if contents.holds == "lines" else []
    return tokenised(contents, reading), written


def read_words(
    path: PathLike, prose: bool = False, column: str | None = None, follows: bool = True
) -> Corpus:
    """The true words, in any format that holds text."""
    reading = Reading("text", prose, column, display_name(path), follows=follows)
    contents = contents_of(read_bytes(path), reading)
    return tokenised(contents, reading._replace(tokens="words"))


def spaced_lines(letters: Corpus, starts: Bools, written: Sequence[str] = ()) -> list[str]:
    """Each line with spaces between its words, on the line of the file where it stood."""
    words, lines = to_words(letters, starts), list[str]()
    for index, name in enumerate(letters.ids):
        if not letters.descriptions:
            lines += [""] * (int(name) - 1 - len(lines))
        spaced = words.text(index)
        lines.append(_with_unseen(spaced, written[index]) if written else spaced)
    return lines


def _with_unseen(spaced: str, written: str) -> str:
    """The spaced line, with the written one's characters that are neither letters nor spaces."""
    parts, position = [], 0
    for character in written:
        if character in _SPACES or unicodedata.category(character) == "Zs":
            continue
        if character in _UNSEEN or character.isspace():
            parts.append(character)
        else:
            end = spaced.index(character, position) + 1
            parts.append(spaced[position:end])
            position = end
    return "".join(parts)
