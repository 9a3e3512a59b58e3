"""Whether, and when, a search found its teacher's language. Measured once the search is over."""

import math
from collections.abc import Iterable
from functools import lru_cache

from syntagma.evaluate.equivalence import (
    Language,
    TooManyPhrasesError,
    checkable_length,
    first_difference,
)
from syntagma.experiments.induction.splits import Splits
from syntagma.experiments.variant import Variant
from syntagma.grammar import Grammar


def success_metrics(
    variant: Variant, final: Grammar, on_the_way: Iterable[tuple[int, Grammar]], evaluations: int
) -> dict[str, float]:
    """`on_the_way` gives the search's best grammars in order, each with the evaluations spent."""
    if not (variant["teacher"] and variant["check_language"]):
        return {}
    target, length = _target(variant.stored())

    def is_right(grammar: Grammar) -> bool:
        try:
            return first_difference(target, Language(grammar), length) is None
        except TooManyPhrasesError:
            return False

    success = is_right(final)
    right = (spent for spent, grammar in on_the_way if is_right(grammar))
    return {
        "success": float(success),
        "length_checked": length,
        "evaluations_to_success": next(right, evaluations) if success else math.nan,
    }


@lru_cache(maxsize=1)
def _target(stored_variant: str) -> tuple[Language, int]:
    teacher = Splits(Variant.restore(stored_variant)).teacher
    assert teacher is not None
    language = Language(teacher)
    return language, checkable_length(language)
