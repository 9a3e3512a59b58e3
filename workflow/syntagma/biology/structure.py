"""The secondary structure that a parse gives an RNA."""

from syntagma.corpus.pairs import pairs_in
from syntagma.corpus.tree import Tree

_CANONICAL = {"AU", "UA", "CG", "GC", "GU", "UG"}


def canonical_structure(tree: Tree) -> str:
    """Dot-brackets for the Watson-Crick and wobble pairs alone: a mismatch is left unpaired."""
    bases = "".join(tree.leaves()).upper().replace("T", "U")
    marks = ["."] * len(bases)
    for left, right in pairs_in(tree.dot_bracket()):
        if bases[left] + bases[right] in _CANONICAL:
            marks[left], marks[right] = "(", ")"
    return "".join(marks)
