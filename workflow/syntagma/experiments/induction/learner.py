"""What a learner gives the evaluation."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

from syntagma.corpus import Corpus
from syntagma.experiments.variant import Experiment, Variant
from syntagma.grammar import Grammar

if TYPE_CHECKING:
    import pandas as pd

    from syntagma.figures.style import Picture


class Learned(NamedTuple):
    """Metrics are averaged over the splits. Tables are kept for the saved grammar alone."""

    grammar: Grammar
    cost: float = 0.0
    metrics: Mapping[str, float] = MappingProxyType({})
    tables: Mapping[str, pd.DataFrame] = MappingProxyType({})


class Draft(NamedTuple):
    """A part whose cost is known before its grammar is. A job finishes only its cheapest."""

    cost: float
    finish: Callable[[], Learned]


class Assessed(NamedTuple):
    """A grammar, with what it was learned from and what it is tested on."""

    variant: Variant
    grammar: Grammar
    training: Corpus
    test: Corpus
    teacher: Grammar | None
    seed: int


class Learner(NamedTuple):
    """`learn(corpus, variant, part, seed)` is run `parts(variant)` times on each training set.

    The parts of a `cohort` are mixed into one grammar; otherwise the part of least cost is kept.
    All parts of a training set get one seed, and derive their own from it. `assess` adds metrics,
    and `draw` pictures, to those that every learner has.
    """

    learn: Callable[[Corpus, Variant, int, int], Learned | Draft]
    parts: Callable[[Variant], int] = lambda variant: 1
    cohort: bool = False
    assess: Callable[[Assessed], Mapping[str, float]] = lambda assessed: {}
    draw: Callable[[Experiment, Mapping[str, pd.DataFrame]], Iterable[Picture]] = lambda *_: ()
    warm_up: Callable[[], object] | None = None
