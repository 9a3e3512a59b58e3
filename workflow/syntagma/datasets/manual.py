"""A thousand sentences of a technical manual: the help topics that come with Python.

The text is the Python Software Foundation's, and varies a little with the version of Python.
correct.cfg holds model-labelled rules and words that the grammar technical-english lacks for it.
"""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from pydoc_data.topics import topics

from syntagma.base.bundle import RESOURCES
from syntagma.datasets.records import write_lines

SOURCES: tuple[str, ...] = ()
FILES = ("manual.txt", "correct.cfg")
SENTENCES = 1000
LENGTHS = range(4, 26)
CODE = "CODE"

ASIDE = re.compile(r" \([^()]*\)| \[\d+\]")
QUOTED = re.compile(r'"[^"]+"|“[^”]+”|\*[^* ]+\*')
SENTENCE_END = re.compile(r"(?<=[.:])(?<!e\.g\.)(?<!i\.e\.) (?=[A-Z])")
PROSE = re.compile(r"[A-Z][A-Za-z0-9 ,;’-]+[.:]")
TOKEN = re.compile(r"’s|[,;]|[\w-]+(?:’t)?")


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    distinct = list(dict.fromkeys(_sentences()))
    count = min(SENTENCES, len(distinct))
    write_lines(folder / FILES[0], (distinct[i * len(distinct) // count] for i in range(count)))
    labels = (RESOURCES / "repair" / "manual-correct.cfg").read_text(encoding="utf-8")
    write_lines(folder / FILES[1], labels.splitlines())


def _sentences() -> Iterator[str]:
    """Running prose in lower case, with asides dropped and one token for anything quoted."""
    for name in sorted(topics):
        for block in re.split(r"\n\s*\n", topics[name]):
            paragraph = ASIDE.sub("", QUOTED.sub(CODE, " ".join(block.split())))
            for sentence in SENTENCE_END.split(paragraph):
                words = [w if w == CODE else w.lower() for w in TOKEN.findall(sentence)]
                if PROSE.fullmatch(sentence) and len(words) in LENGTHS:
                    yield " ".join([*words, "."]).replace("’", "'")
