"""A learner's settings."""

from dataclasses import dataclass

from syntagma.errors import InputError

MAX_WINDOW = 20


@dataclass(frozen=True)
class Settings:
    """`eta` and `alpha` are MEX's thresholds, `window` is L and `omega` the overlap of Algorithm 5.

    `procedure` chooses between our reading of what the thesis leaves open ("tuned") and its letter
    ("thesis"). With `productive`, a tie goes to the pattern that admits more strings. `recursion`
    ties matching classes together after learning.
    """

    eta: float = 0.8
    alpha: float = 0.01
    window: int = 4
    omega: float = 0.65
    mode: str = "A"
    procedure: str = "tuned"
    productive: bool = True
    recursion: bool = False

    def __post_init__(self) -> None:
        for name in ("eta", "alpha", "omega"):
            if not 0 < (value := getattr(self, name)) <= 1:
                raise InputError(f"{name} is {value}. Give a number above 0 and at most 1.")
        if self.window not in range(3, MAX_WINDOW + 1):
            raise InputError(
                f"window is {self.window}. Give a whole number from 3 to {MAX_WINDOW}: "
                "a slot needs a vertex on each side."
            )
        for name, choices in (("mode", ("A", "B")), ("procedure", ("tuned", "thesis"))):
            if (value := getattr(self, name)) not in choices:
                raise InputError(f"{name} is '{value}'. Choose {' or '.join(choices)}.")
