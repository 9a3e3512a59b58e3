"""Whether a grammar is this engine's, found without loading the engine for any other."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

from syntagma.grammar import Grammar

if TYPE_CHECKING:
    from syntagma.chart.latent.engine import LatentEngine

KIND = {"kind": "treebank"}  # in the grammar's extras


def is_from_treebank(grammar: Grammar) -> bool:
    return KIND.items() <= grammar.extras.items()


@lru_cache(maxsize=2)
def latent_engine(grammar: Grammar) -> LatentEngine | None:
    """None unless the grammar says that it is from a treebank, and still has that shape."""
    if not is_from_treebank(grammar):
        return None
    from syntagma.chart.latent.engine import LatentEngine, Pruning
    from syntagma.chart.latent.shape import layers_of

    layers = layers_of(grammar)
    return None if layers is None else LatentEngine(grammar, layers, Pruning())
