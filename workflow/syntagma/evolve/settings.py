"""The settings of the genetic algorithm, and the two procedures."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, Literal


@dataclass(frozen=True)
class EvolutionSettings:
    """An evaluation is one pass over the sample: a fitness, or an inside-outside step."""

    nonterminals: int | None = None
    side: int = 3  # Of the torus.
    crossover: Literal["and-or", "one-point"] = "and-or"
    crossover_rate: float = 0.1
    em_steps: int = 20  # On each child.
    rearrange: bool = True  # Mutate whole nonterminals as well as bits.
    patience: int = 8  # Generations without progress that end a population.
    restarts: int = 15
    evaluations: int = 150_000

    @staticmethod
    def of(choices: Mapping[str, Any]) -> EvolutionSettings:
        """The settings of `choices["procedure"]`, changed by the other choices that are given."""
        names = [field.name for field in fields(EvolutionSettings)]
        changes = {name: choices[name] for name in names if choices.get(name) is not None}
        return replace(PROCEDURES[choices["procedure"]], **changes)


PROCEDURES = {
    "memetic": EvolutionSettings(),
    "paper": EvolutionSettings(
        side=16,
        evaluations=200_000,
        crossover_rate=1.0,
        em_steps=0,
        rearrange=False,
        patience=100,
        restarts=0,
    ),
}
