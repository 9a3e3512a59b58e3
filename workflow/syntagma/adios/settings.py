"""A learner's settings."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Self

from syntagma.base.errors import InputError

MAX_WINDOW = 20
CHOICES = {
    "mode": ("A", "B"),
    "procedure": ("tuned", "contextual", "thesis"),
    "probabilities": ("counts", "inside-outside"),
}


@dataclass(frozen=True)
class AdiosSettings:
    """`eta` and `alpha` are MEX's thresholds, `window` is L and `omega` the overlap of Algorithm 5.

    `procedure` chooses between our reading of what the thesis leaves open ("tuned"), the same with
    classes kept out of unlike contexts ("contextual"), and its letter ("thesis"). With
    `productive`, a tie goes to the pattern that admits more strings. `two_stage` joins letters into
    words by MEX alone before generalising. `recursion` and `probabilities` shape the grammar that
    is made of the model.
    """

    eta: float = 0.8
    alpha: float = 0.01
    window: int = 4
    omega: float = 0.65
    mode: str = "A"
    procedure: str = "tuned"
    productive: bool = True
    two_stage: bool = False
    recursion: bool = False
    probabilities: str = "counts"

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> Self:
        """The settings that a command line or a config gives, among its other values."""
        return cls(
            **{f.name: values[f.name] for f in fields(cls) if values.get(f.name) is not None}
        )

    def __post_init__(self) -> None:
        for name in ("eta", "alpha", "omega"):
            if not 0 < (value := getattr(self, name)) <= 1:
                raise InputError(f"{name} is {value}. Give a number above 0 and at most 1.")
        if self.window not in range(3, MAX_WINDOW + 1):
            raise InputError(
                f"window is {self.window}. Give a whole number from 3 to {MAX_WINDOW}: "
                "a slot needs a vertex on each side."
            )
        for name, choices in CHOICES.items():
            if (value := getattr(self, name)) not in choices:
                raise InputError(f"{name} is '{value}'. Choose {' or '.join(choices)}.")
