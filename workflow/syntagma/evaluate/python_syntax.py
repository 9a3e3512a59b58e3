"""Python's own parser as the referee of generated statements."""

import ast
import warnings
from collections.abc import Sequence

import numpy as np

from syntagma.corpus import Corpus
from syntagma.evaluate.teacher import unseen_sentences
from syntagma.grammar import Grammar

_STAND_INS = {"NAME": "x", "NUMBER": "1", "STRING": "''"}


def is_python(tokens: Sequence[str]) -> bool:
    """Whether the tokens parse, with NAME, NUMBER and STRING standing for any of their kind."""
    with warnings.catch_warnings(action="ignore"):
        try:
            ast.parse(" ".join(_STAND_INS.get(token, token) for token in tokens))
        except (SyntaxError, ValueError):
            return False
    return True


def python_precision(grammar: Grammar, training: Corpus, n: int, seed: int) -> float:
    """The share of generated statements that are valid, among those that training did not have."""
    generated = unseen_sentences(grammar, training, n, seed).sentences()
    return float(np.mean([is_python(statement) for statement in generated])) if generated else 0.0
