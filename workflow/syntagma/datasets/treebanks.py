"""What the treebanks' recipes share: a training part and a test part, each in two forms."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from syntagma.base.seeds import derive
from syntagma.datasets.records import write_lines

TEST_SHARE = 10  # one different sentence in so many
SHARED_RUN = 8  # words, which make near-copies of the sentences that share them
LEAST_NEAR = 4  # words that are left when one is dropped, for two sentences to be near-copies


def files_of(name: str) -> tuple[str, ...]:
    return tuple(
        f"{name}{form}.{part}.trees.gz" for form in ("", ".bare") for part in ("train", "test")
    )


def article_files_of(name: str) -> tuple[str, ...]:
    return tuple(f"{name}.articles.{part}.trees.gz" for part in ("train", "dev", "test"))


def write_articles(name: str, sources: list[Path], folder: Path) -> None:
    """Of every ten articles, the first is for testing and the sixth for development.

    Those two parts have each sentence once, and none with a near-copy in an earlier part.
    """
    from syntagma.corpus import read_corpus

    parts: dict[str, list[str]] = {"train": [], "dev": [], "test": []}
    for number, source in enumerate(sources):
        part = {0: "test", 5: "dev"}.get(number % TEST_SHARE, "train")
        parts[part].extend(read_corpus(source).trees)
    earlier: list[str] = []
    for file, trees in zip(article_files_of(name), parts.values()):
        by_words = {words: tree for tree in trees if (words := _bare(tree)[1])}
        if earlier:
            trees = [by_words[words] for words in without_near_copies(list(by_words), earlier)]
        write_lines(folder / file, trees)
        earlier += by_words


def write_treebank(name: str, sources: Iterable[Path], folder: Path) -> None:
    """A tree a line, with case and punctuation, and bare of both.

    A sentence's bare words decide its part, so no test sentence has a copy in either part. One that
    has a near-copy in the training part is dropped.
    """
    import warnings

    from syntagma.base.errors import InputWarning
    from syntagma.corpus import read_corpus

    training: list[tuple[str, str]] = []
    test: dict[str, tuple[str, str]] = {}
    taught: set[str] = set()
    for source in sources:
        with warnings.catch_warnings(action="ignore", category=InputWarning):  # A stray bracket.
            trees = read_corpus(source).trees
        for tree in trees:
            bare, words = _bare(tree)
            if words and derive(0, words) % TEST_SHARE:
                training.append((tree, bare))
                taught.add(words)
            elif words:
                test.setdefault(words, (tree, bare))
    new = [test[words] for words in without_near_copies(list(test), taught)]
    parts = ([pair[form] for pair in part] for form in (0, 1) for part in (training, new))
    for file, trees_of_file in zip(files_of(name), parts, strict=True):
        write_lines(folder / file, trees_of_file)


def without_near_copies(test: list[str], training: Iterable[str]) -> list[str]:
    """Near-copies share a long run of words, or are equal once each has lost one word at most."""
    unmatched = {part for sentence in test for part in _telling_parts(sentence)}
    for sentence in training:
        unmatched.difference_update(_telling_parts(sentence))
    return [sentence for sentence in test if unmatched.issuperset(_telling_parts(sentence))]


def _telling_parts(sentence: str) -> Iterator[tuple[str, ...]]:
    words = tuple(sentence.split())
    yield words
    yield from (words[k : k + SHARED_RUN] for k in range(len(words) - SHARED_RUN + 1))
    if len(words) > LEAST_NEAR:
        yield from (words[:k] + words[k + 1 :] for k in range(len(words)))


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
            label, *children = opened.pop()
            if children:
                closing = " )" if children[-1].endswith("\\") else ")"
                opened[-1].append(" ".join([label, *children]) + closing)
        elif not is_punctuation(unescape(piece)):
            words.append(piece.lower())
            opened[-1].append(piece.lower())
    return "".join(opened[0]), " ".join(words)
