"""Whether, and when, a search found exactly its teacher's language."""

import math
from functools import lru_cache
from pathlib import Path

from syntagma.evaluate.equivalence import (
    Language,
    TooManyPhrasesError,
    checkable_length,
    first_difference,
)
from syntagma.experiments.stages.splits import read_written
from syntagma.grammar import Grammar


def success_metrics(
    teacher: Grammar, final: Grammar, milestones: Path, evaluations: float
) -> dict[str, float]:
    """`milestones` holds the search's best grammars, each named after the evaluations spent."""
    target, length = _target(teacher)

    def is_right(grammar: Grammar) -> bool:
        try:
            return first_difference(target, Language(grammar), length) is None
        except TooManyPhrasesError:
            return False

    success = is_right(final)
    on_the_way = sorted((int(path.stem), path) for path in milestones.glob("*.pcfg"))
    right = (spent for spent, path in on_the_way if is_right(read_written(path)))
    return {
        "success": float(success),
        "length_checked": length,
        "evaluations_to_success": next(right, evaluations) if success else math.nan,
    }


@lru_cache(maxsize=1)
def _target(teacher: Grammar) -> tuple[Language, int]:
    language = Language(teacher)
    return language, checkable_length(language)
