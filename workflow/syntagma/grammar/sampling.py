"""Drawing sentences from a grammar."""

from typing import NamedTuple

import numpy as np

from syntagma.base.errors import InputError, advice, warn
from syntagma.base.ragged import offsets_of
from syntagma.corpus.corpus import Corpus, numbered
from syntagma.grammar.analysis import lowest_trees, shortest_yields
from syntagma.grammar.grammar import Grammar

MAX_LENGTH = 500


class Drawn(NamedTuple):
    corpus: Corpus  # Shorter than asked for if sentences within the caps are too rare to find.
    abandoned: int


def sample(
    grammar: Grammar,
    n: int,
    seed: int = 0,
    *,
    max_depth: int | None = None,
    max_length: int = MAX_LENGTH,
) -> Corpus:
    """Draw `n` sentences.

    A derivation that passes `max_length` tokens is drawn again. With `max_depth`, each choice is
    among the productions that can still finish within that many levels.
    """
    corpus, abandoned = draw(grammar, n, seed, max_depth=max_depth, max_length=max_length)
    if len(corpus) < n:
        depth = "" if max_depth is None else f" and {max_depth} levels"
        raise InputError(
            f"the grammar gives almost no sentence within {max_length} tokens{depth}."
            + advice("To allow longer ones", "max_length", "N")
            + advice("To choose how deep they may be", "max_depth", "N")
        )
    if (share := abandoned / max(1, abandoned + n)) > 0.05:
        warn(
            f"{'most' if share > 0.5 else 'some'} derivations ({share:.0%}) never end, or pass the "
            f"cap of {max_length} tokens. They were drawn again, so short sentences are favoured."
        )
    return corpus


def draw(
    grammar: Grammar,
    n: int,
    seed: int,
    *,
    max_depth: int | None = None,
    max_length: int = MAX_LENGTH,
) -> Drawn:
    """`sample`, for callers that judge the outcome themselves."""
    from syntagma.grammar.sampling_kernel import SamplingTables, derive_sentences

    heights = lowest_trees(grammar)[1]
    order = np.lexsort((heights, grammar.lhs))
    shortest = np.minimum(shortest_yields(grammar)[0], max_length + 1)
    choices = SamplingTables(
        offsets_of(np.bincount(grammar.lhs, minlength=len(grammar.nonterminals))),
        order,
        heights[order],
        np.concatenate([[0.0], np.cumsum(grammar.probabilities[order])]),
        np.concatenate([shortest, np.ones(len(grammar.terminals))]).astype(np.int64),
        np.array(grammar.offsets),
        np.array(grammar.symbols),
    )
    depth = np.inf if max_depth is None else float(max_depth)
    tokens, offsets, abandoned = derive_sentences(
        choices, int(grammar.start), int(n), depth, int(max_length), int(seed) % 2**32
    )
    count = len(offsets) - 1
    corpus = Corpus(
        tokens, offsets, grammar.terminals, numbered(count), np.ones(count), source="the sample"
    )
    return Drawn(corpus, abandoned)
