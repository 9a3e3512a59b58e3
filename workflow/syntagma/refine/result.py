"""What a refinement returns, with or without known structures: a grammar and a table of steps."""

from typing import Generic, NamedTuple, Protocol, TypeVar

from syntagma.grammar import Grammar


class Tabulated(Protocol):
    """A stage that can write its row of the table, all but the step's number."""

    def cells(self, kept: str) -> tuple[object, ...]: ...


AnyStage = TypeVar("AnyStage", bound=Tabulated)


class Refinement(NamedTuple, Generic[AnyStage]):
    """`stages[0]` has only new probabilities. `grammar` has the structure of `stages[kept]`."""

    grammar: Grammar
    stages: list[AnyStage]
    kept: int
    discriminative: bool
    columns: tuple[str, ...]

    def rows(self) -> list[tuple[object, ...]]:
        """The table of steps, under `columns`."""
        return [
            (number, *stage.cells("yes" if number <= self.kept else "no"))
            for number, stage in enumerate(self.stages)
        ]
