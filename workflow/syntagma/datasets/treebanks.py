"""What the treebanks' recipes share: a training part and a test part, each in two forms."""

from collections.abc import Iterable
from pathlib import Path

from syntagma.base.seeds import derive
from syntagma.datasets.records import write_lines

TEST_SHARE = 10  # one different sentence in so many


def files_of(name: str) -> tuple[str, ...]:
    return tuple(
        f"{name}{form}.{part}.trees.gz" for form in ("", ".bare") for part in ("train", "test")
    )


def write_treebank(name: str, sources: Iterable[Path], folder: Path) -> None:
    """A tree a line, with case and punctuation, and bare of both.

    A sentence's bare words decide its part, so no test sentence has a copy in either part.
    """
    import warnings

    from syntagma.base.errors import InputWarning
    from syntagma.corpus import read_corpus

    training: list[tuple[str, str]] = []
    test: dict[str, tuple[str, str]] = {}
    for source in sources:
        with warnings.catch_warnings(action="ignore", category=InputWarning):  # A stray bracket.
            trees = read_corpus(source).trees
        for tree in trees:
            bare, words = _bare(tree)
            if words and derive(0, words) % TEST_SHARE:
                training.append((tree, bare))
            elif words:
                test.setdefault(words, (tree, bare))
    parts = ([pair[form] for pair in part] for form in (0, 1) for part in (training, test.values()))
    for file, trees_of_file in zip(files_of(name), parts, strict=True):
        write_lines(folder / file, trees_of_file)


def _bare(tree: str) -> tuple[str, str]:
    """The tree in lower case and without punctuation, and its words."""
    from syntagma.corpus.tree import unescape
    from syntagma.grammar.new_words import is_punctuation

    words: list[str] = []
    opened: list[list[str]] = [[]]
    for piece in tree.replace(")", " ) ").split():
        if piece.startswith("("):
            opened.append([piece])
        elif piece == ")":
            node = opened.pop()
            opened[-1] += (
                [" ".join(node) + (" )" if node[-1].endswith("\\") else ")")] if node[1:] else []
            )
        elif not is_punctuation(unescape(piece)):
            words.append(piece.lower())
            opened[-1].append(piece.lower())
    return "".join(opened[0]), " ".join(words)
