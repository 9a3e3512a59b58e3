"""A corpus loaded onto the graph (Solan 2006, Algorithm 2)."""

import math
from dataclasses import replace

import numpy as np

from syntagma.adios.settings import AdiosSettings
from syntagma.adios.state import BEGIN, END, ROOT, STRETCH, Criterion, PathGraph, empty_graph
from syntagma.adios.trie_kernel import reset
from syntagma.base.arrays import Ints, Longs
from syntagma.base.errors import InputError
from syntagma.base.ragged import positions
from syntagma.corpus import Corpus
from syntagma.corpus.read import split_letters


def unweighted(corpus: Corpus) -> Corpus:
    """A sequence of weight w is w paths (rounded, and at least one)."""
    if not len(corpus.tokens):
        raise InputError(f"{corpus.source} has no tokens to learn from. Give a sentence a line.")
    if (corpus.weights == 1).all():
        return corpus
    copies = np.maximum(np.rint(corpus.weights), 1).astype(np.int64)
    repeated = corpus.take(np.repeat(np.arange(len(corpus)), copies))
    return replace(repeated, weights=np.ones(len(repeated)))


def begins(corpus: Corpus) -> Longs:
    """The position of each path's BEGIN, and then the number of positions."""
    return corpus.offsets + 2 * np.arange(len(corpus) + 1) + 1


def path_vertices(corpus: Corpus) -> Ints:
    """The vertex at each position."""
    edges = begins(corpus)
    vertices = np.zeros(edges[-1], np.int32)
    vertices[positions(edges[:-1] + 1, edges[1:] - 1)] = corpus.tokens
    vertices[edges[:-1]], vertices[edges[1:] - 1] = BEGIN, END
    return vertices


def load_graph(corpus: Corpus) -> PathGraph:
    edges = begins(corpus)
    graph = empty_graph(int(edges[-1]))
    places = graph.positions
    places["vertex"] = path_vertices(corpus)
    places["next"][1:] = np.arange(2, len(places) + 1)
    places["previous"][1:] = np.arange(len(places) - 1)
    places["previous"][edges[:-1]] = places["next"][edges[1:] - 1] = 0
    places["leaf"][1:] = ROOT
    reset(graph)
    return graph


def search_order(corpus: Corpus, seed: int | None) -> Longs:
    """The [start, stop) of each stretch of positions. A seed permutes the paths."""
    edges, paths = begins(corpus), len(corpus)
    order = np.arange(paths) if seed is None else np.random.default_rng(seed).permutation(paths)
    pieces = -(-np.diff(edges)[order] // STRETCH)
    owners = np.repeat(order, pieces)
    starts = edges[owners] + STRETCH * positions(np.zeros_like(pieces), pieces)
    return np.column_stack([starts, np.minimum(starts + STRETCH, edges[owners + 1])])


def criterion_of(settings: AdiosSettings, size: int) -> Criterion:
    """For a graph of `size` positions."""
    logs = np.log(np.maximum(np.arange(size), 1))
    return Criterion(
        float(settings.eta),
        math.log(settings.alpha),
        float(settings.omega),
        settings.procedure != "thesis",
        bool(settings.productive),
        np.cumsum(logs, dtype=np.longdouble).astype(np.float64),
    )


def as_letters(corpus: Corpus) -> Corpus:
    """What the two-stage mode reads: text loses its spaces, and sequences stay as they are."""
    if corpus.kind != "words":
        return corpus
    letters = (split_letters(corpus.text(index)) for index in range(len(corpus)))
    return Corpus.from_sentences(
        letters, ids=corpus.ids, weights=corpus.weights, kind="letters", source=corpus.source
    )
