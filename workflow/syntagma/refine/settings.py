"""The choices that a refinement takes."""

from dataclasses import dataclass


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
