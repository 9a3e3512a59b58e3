"""How good a segmentation is, with the true words and without."""

import numpy as np
from scipy.stats import entropy

from syntagma.base.arrays import Bools
from syntagma.corpus import Corpus
from syntagma.segment.words import to_words


def agreement(name: str, shared: int, found: int, true: int) -> dict[str, float]:
    """Precision, recall and F1. Finding nothing where there is nothing is right."""
    return {
        f"{name}_precision": shared / found if found else float(not true),
        f"{name}_recall": shared / true if true else float(not found),
        f"{name}_f1": 2 * shared / (found + true) if found + true else 1.0,
    }


def describe(letters: Corpus, starts: Bools, truth: Bools | None = None) -> dict[str, float]:
    """Entropy in bits a letter (section 4.1.2.6) and, given the truth, E_S and the F1 scores.

    The edges of lines are given, so they do not count as boundaries.
    """
    words = to_words(letters, starts)
    bits = entropy(np.bincount(words.tokens), base=2) * len(words.tokens)
    row = {
        "tokens": len(words.tokens),
        "types": len(words.vocabulary),
        "entropy": float(bits / len(starts)),
    }
    if truth is None:
        return row
    lines = int((letters.lengths > 0).sum())
    found, true, shared = (int(flags.sum()) for flags in (starts, truth, starts & truth))
    # A word is right when both its edges are true and no true boundary lies between them.
    agreed = np.append((starts & truth)[starts | truth], True)
    lexicon, true_lexicon = set(words.vocabulary), set(to_words(letters, truth).vocabulary)
    return (
        row
        | {"error": (found - shared) / len(starts)}  # Equation 4.2.
        | agreement("boundary", shared - lines, found - lines, true - lines)
        | agreement("token", int((agreed[:-1] & agreed[1:]).sum()), found, true)
        | agreement("lexicon", len(lexicon & true_lexicon), len(lexicon), len(true_lexicon))
    )
