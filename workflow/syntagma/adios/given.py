"""Equivalence classes given ahead of time: the supervised mode of Solan 2006, section 4.1.1.2."""

from syntagma.base.errors import InputError, some, warn
from syntagma.base.files import PathLike, display_name, read_text
from syntagma.corpus import Corpus


def read_classes(path: PathLike, corpus: Corpus) -> list[list[str]]:
    """A class a line, its words between white space. Words that the corpus lacks are left out."""
    name, classes = display_name(path), []
    for number, line in enumerate(read_text(path).split("\n"), 1):
        words = list(dict.fromkeys(line.split()))
        if len(words) == 1:
            raise InputError(
                f"{name}, line {number}: '{words[0]}' is a class of one word. "
                "Put all the words of a class on one line, with spaces between them."
            )
        classes += [words] if words else []
    known = set(corpus.vocabulary)
    spelt = corpus.kind != "words"  # The first of two stages may join letters into the word.
    absent = [w for words in classes for w in words if not known.issuperset(w if spelt else [w])]
    if not any(len(set(words).difference(absent)) > 1 for words in classes):
        raise InputError(
            f"{name}: no class has two words of {corpus.source}, which lacks {some(absent)}. "
            "Check their case, and put only spaces between them."
        )
    if absent:
        warn(f"{name}: {corpus.source} lacks {some(dict.fromkeys(absent))}: left out.")
    return classes
