"""The pieces of a variant's work.

A *split* is one training set: "all" of the corpus, all but "fold-2", or the sentences of a
teacher's "trial-3". A *unit* is one run of a learner on one split.
"""

from typing import Any, NamedTuple

ALL = "all"


class WorkUnit(NamedTuple):
    split: str
    label: str = ""  # Tells the units of one split apart: "learner-2", "chi2".
    part: Any = 0  # Plain data that tells the job which one this is.

    @property
    def name(self) -> str:
        """The stem of the files that it writes."""
        return f"{self.split}.{self.label}" if self.label else self.split


def fold_names(count: int) -> list[str]:
    return [f"fold-{number}" for number in range(1, count + 1)]


def fold_of(split: str) -> int | None:
    """The fold that a split holds out, counted from 0."""
    return int(split.removeprefix("fold-")) - 1 if split.startswith("fold-") else None


def heuristic_runs(heuristics: list[str], random_runs: int) -> list[tuple[str, int]]:
    """Each refinement of a split: its heuristic, and the number of its run."""
    return [(h, run) for h in heuristics for run in range(random_runs if h == "random" else 1)]
