"""An immutable stochastic context-free grammar in flat arrays."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.ragged import offsets_of


class Terminal(NamedTuple):
    word: str

    def __str__(self) -> str:
        return f'"{self.word}"' if "'" in self.word else f"'{self.word}'"


Symbol = str | Terminal  # A plain string names a nonterminal.


class Production(NamedTuple):
    lhs: str
    rhs: tuple[Symbol, ...]
    probability: float = 1.0

    def __str__(self) -> str:
        return " ".join([self.lhs, "->", *map(str, self.rhs)])


@dataclass(frozen=True, eq=False, repr=False)
class Grammar:
    """Production p rewrites `lhs[p]` as `symbols[offsets[p]:offsets[p + 1]]`.

    A symbol n >= 0 is `nonterminals[n]`, and a negative one is `terminals[~n]`. `background` is the
    distribution of terminals that log-odds are measured against, and `unknown` the terminal that
    unseen words match. `notes` are comments on nonterminals; `extras` is any JSON that a method
    stores with its grammar. `labels` says what trees call a nonterminal, where that is not its
    name; a helper symbol has the label "", and trees leave it out. `ties` names the tables
    that families of productions share (see `ties.py`).

    Build one with `from_productions`, and never write to its arrays.
    """

    nonterminals: tuple[str, ...]
    terminals: tuple[str, ...]
    start: int
    lhs: Ints
    offsets: Longs
    symbols: Ints
    probabilities: Floats
    background: Mapping[str, float] | None = None
    unknown: str | None = None
    notes: Mapping[str, str] = field(default_factory=dict)
    extras: Mapping[str, Any] = field(default_factory=dict)
    labels: Mapping[str, str] = field(default_factory=dict)
    ties: Mapping[str, Sequence[str]] = field(default_factory=dict)

    @classmethod
    def from_productions(
        cls, productions: Iterable[Production], start: str | None = None, **metadata: Any
    ) -> Grammar:
        """Equal productions are added up and weights normalised. `start` defaults to the first."""
        weights: dict[tuple[str, tuple[Symbol, ...]], float] = {}
        for lhs, rhs, weight in productions:
            key = lhs, tuple(rhs)
            weights[key] = weights.get(key, 0.0) + weight
        names: dict[str, int] = {} if start is None else {start: 0}
        words: dict[str, int] = {}
        mothers = [names.setdefault(lhs, len(names)) for lhs, _ in weights]
        symbols = [
            names.setdefault(symbol, len(names))
            if isinstance(symbol, str)
            else ~words.setdefault(symbol.word, len(words))
            for _, rhs in weights
            for symbol in rhs
        ]
        uniform = 1 / np.bincount(np.array(mothers, int))[mothers]
        return cls(
            tuple(names),
            tuple(words),
            0,
            np.array(mothers, np.int32),
            offsets_of([len(rhs) for _, rhs in weights]),
            np.array(symbols, np.int32),
            uniform,
            **metadata,
        ).with_weights(list(weights.values()))

    def __len__(self) -> int:
        return len(self.lhs)

    def __reduce__(self) -> tuple[Any, ...]:
        return Grammar, tuple(getattr(self, part.name) for part in fields(self))  # No cached views.

    def __repr__(self) -> str:
        return (
            f"<Grammar of {len(self):,} productions, {len(self.nonterminals):,} nonterminals "
            f"and {len(self.terminals):,} terminals>"
        )

    def __str__(self) -> str:
        return "\n".join(f"{rule} [{rule.probability:.4g}]" for rule in self.productions)

    @property
    def start_symbol(self) -> str:
        return self.nonterminals[self.start]

    @cached_property
    def productions(self) -> tuple[Production, ...]:
        by_code: list[Symbol] = [*self.nonterminals, *map(Terminal, reversed(self.terminals))]
        symbols = [by_code[code] for code in self.symbols.tolist()]
        edges = self.offsets.tolist()
        return tuple(
            Production(self.nonterminals[lhs], tuple(symbols[start:end]), probability)
            for lhs, start, end, probability in zip(
                self.lhs.tolist(), edges, edges[1:], self.probabilities.tolist()
            )
        )

    @cached_property
    def sides(self) -> list[tuple[int, ...]]:
        """The symbols of each right-hand side."""
        symbols = tuple(self.symbols.tolist())
        return [symbols[start:end] for start, end in pairwise(self.offsets.tolist())]

    @cached_property
    def owners(self) -> Longs:
        """The production that each entry of `symbols` belongs to."""
        return np.repeat(np.arange(len(self)), np.diff(self.offsets))

    def with_weights(self, weights: ArrayLike) -> Grammar:
        """The same productions, with probabilities in proportion to `weights`.

        A nonterminal whose weights are all zero keeps its distribution. Weights that already sum
        to 1 are kept to the last bit, so that a grammar survives its file unchanged.
        """
        values = np.asarray(weights, np.float64)
        totals = np.bincount(self.lhs, values, minlength=len(self.nonterminals))[self.lhs]
        totals = np.where(np.abs(totals - 1) < 1e-12, 1.0, totals)
        probabilities = np.divide(values, totals, out=self.probabilities.copy(), where=totals > 0)
        return replace(self, probabilities=probabilities)

    def with_productions(self, productions: Iterable[Production]) -> Grammar:
        """Other productions under the same start symbol and metadata."""
        return Grammar.from_productions(
            productions,
            self.start_symbol,
            background=self.background,
            unknown=self.unknown,
            notes=self.notes,
            extras=self.extras,
            labels=self.labels,
        )
