"""One-line statements of Python's standard library, with names and literals reduced to a type.

Nothing is downloaded: the library is the running interpreter's, so it varies with the version.
"""

import keyword
import sysconfig
import tokenize
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import numpy as np

from syntagma.datasets.records import write_lines

SOURCES: tuple[str, ...] = ()
FILES = ("statements.train.txt", "statements.test.txt")
SIZE = 2000
LENGTHS = range(2, 26)
_LAYOUT = {tokenize.COMMENT, tokenize.NL, tokenize.INDENT, tokenize.DEDENT, tokenize.ENCODING}
_KEPT = {tokenize.NAME, tokenize.NUMBER, tokenize.STRING, tokenize.OP}
# These begin a compound statement, or a part of one.
_HEADS = {
    *("@", "async", "class", "def", "for", "while", "with"),
    *("if", "elif", "else", "try", "except", "finally"),
}


def statements_in(module: Path) -> Iterator[str]:
    line: list[tokenize.TokenInfo] = []
    with module.open("rb") as stream:
        for token in _whole_strings(tokenize.tokenize(stream.readline)):
            if token.type == tokenize.NEWLINE:
                simple = (
                    len(line) in LENGTHS and line[0].string not in _HEADS and line[-1].string != ":"
                )
                if (
                    simple
                    and line[0].start[0] == line[-1].end[0]
                    and all(t.type in _KEPT for t in line)
                ):
                    yield " ".join(map(_reduced, line))
                line = []
            elif token.type not in _LAYOUT:
                line.append(token)


def _whole_strings(tokens: Iterable[tokenize.TokenInfo]) -> Iterator[tokenize.TokenInfo]:
    """From Python 3.12 an f-string comes in pieces, as does a t-string. Each is one STRING here."""
    opened: list[tokenize.TokenInfo] = []
    for token in tokens:
        name = tokenize.tok_name[token.type]
        if name.endswith("STRING_START"):
            opened.append(token)
        elif name.endswith("STRING_END"):
            first = opened.pop()
            if not opened:
                yield first._replace(type=tokenize.STRING, end=token.end)
        elif not opened:
            yield token


def _reduced(token: tokenize.TokenInfo) -> str:
    literal = token.type == tokenize.OP or keyword.iskeyword(token.string)
    return token.string if literal else tokenize.tok_name[token.type]


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    """A random sample to learn from, and as many other statements whose forms it lacks."""
    modules = sorted(Path(sysconfig.get_path("stdlib")).glob("*.py"))
    statements = [statement for module in modules for statement in statements_in(module)]
    shuffled = [
        statements[index] for index in np.random.default_rng(0).permutation(len(statements))
    ]
    seen = set(shuffled[:SIZE])
    write_lines(folder / FILES[0], shuffled[:SIZE])
    write_lines(
        folder / FILES[1], [statement for statement in shuffled if statement not in seen][:SIZE]
    )
