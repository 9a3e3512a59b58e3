"""The secondary structure that a parse gives an RNA."""

from collections.abc import Iterator

from syntagma.corpus.tree import Tree

_CANONICAL = {"AU", "UA", "CG", "GC", "GU", "UG"}


def pairs(structure: str) -> Iterator[tuple[int, int]]:
    """The positions that dot-brackets join."""
    opened = []
    for position, mark in enumerate(structure):
        if mark == "(":
            opened.append(position)
        elif mark == ")":
            yield opened.pop(), position


def canonical_structure(tree: Tree) -> str:
    """Dot-brackets for the Watson-Crick and wobble pairs alone: a mismatch is left unpaired."""
    bases = "".join(tree.leaves()).upper().replace("T", "U")
    marks = ["."] * len(bases)
    for left, right in pairs(tree.dot_bracket()):
        if bases[left] + bases[right] in _CANONICAL:
            marks[left], marks[right] = "(", ")"
    return "".join(marks)
