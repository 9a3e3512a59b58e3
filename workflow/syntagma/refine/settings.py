"""The choices that a refinement takes, and what it keeps."""

from dataclasses import dataclass
from typing import Any

from syntagma.grammar import Grammar


@dataclass(frozen=True)
class Settings:
    """With `steps`, exactly that many EXPANDs; without, held-out sequences decide.

    `local` fits the grammar to each sequence's best subsequence, chosen by `log_odds` or else by
    raw probability. `pseudocount` is the mean over a nonterminal's productions, which share it in
    proportion to the probabilities that they started with.
    """

    heuristic: str = "evidence"
    steps: int | None = None
    local: bool = False
    log_odds: bool = True
    pseudocount: float = 1.0
    seed: int = 0


def lasting_extras(grammar: Grammar) -> dict[str, Any]:
    """The extras that outlast refining: those about the grammar's use, not about its fitting."""
    return {k: v for k, v in grammar.extras.items() if k in ("scan", "family", "new_words")}
