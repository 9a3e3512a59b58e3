"""The whole inside and outside charts of one sequence."""

import numpy as np

from syntagma.base.arrays import Floats
from syntagma.chart.encoding import check_chart, check_lengths, encode, naming_records
from syntagma.chart.parser import parser_for
from syntagma.chart.sparse.engine import SparseEngine
from syntagma.chart.sparse.outside_kernels import fill_outside
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar


def inside(grammar: Grammar, corpus: Corpus, index: int) -> Floats:
    """[start, end, nonterminal]: the log2 probability that it derives those tokens.

    Every constituent is there, whether or not the sequence parses. `[i, i]` is the empty span.
    """
    engine = parser_for(grammar).sparse
    return _inside(engine, grammar, corpus.take([index]), len(grammar.nonterminals))


def outside(grammar: Grammar, corpus: Corpus, index: int) -> Floats:
    """[start, end, nonterminal]: the log2 probability of the other tokens, with it in the gap.

    It is given whether or not the nonterminal can derive the tokens of the gap.
    """
    engine, sequence = parser_for(grammar).sparse, corpus.take([index])
    network, graph = engine.network, engine.network.graph
    check_chart(sequence, 0, 16e-6 * (sequence.lengths[0] + 1) ** 2 * len(graph.levels))
    below = _inside(engine, grammar, sequence, len(graph.levels))
    above = np.full_like(below, -np.inf)
    above[0, -1, graph.root] = 0.0
    order = np.argsort(-graph.levels).astype(np.int32)
    with np.errstate(divide="ignore"):
        fill_outside(graph, np.log2(engine.sums.links), order, below, above)
    return above[:, :, network.entries[: graph.n_nonterminals]]


def _inside(engine: SparseEngine, grammar: Grammar, sequence: Corpus, n_nodes: int) -> Floats:
    check_lengths(sequence)
    size = int(sequence.lengths[0]) + 1
    check_chart(sequence, 0, 8e-6 * size**2 * n_nodes)
    with naming_records(sequence):
        starts, ends, nodes, bits = engine.items(encode(grammar, sequence))
    chart, kept = np.full((size, size, n_nodes), -np.inf), nodes < n_nodes
    chart[starts[kept], ends[kept], nodes[kept]] = bits[kept]
    empty = np.flatnonzero(engine.sums.empty[:-1][:n_nodes])
    diagonal = np.arange(size)[:, None]
    chart[diagonal, diagonal, empty] = np.log2(engine.sums.empty[empty])
    return chart
