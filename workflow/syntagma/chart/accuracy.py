"""The tree, or the RNA structure, of highest expected accuracy."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints
from syntagma.chart.accuracy_kernels import best_brackets, best_pairs
from syntagma.chart.latent.choice import latent_engine
from syntagma.chart.parser import parser_for
from syntagma.chart.posteriors import SpanPosteriors, pair_posteriors, span_posteriors
from syntagma.chart.requests import Constituents
from syntagma.corpus import Corpus
from syntagma.corpus.pairs import SHORTEST_LOOP
from syntagma.corpus.tree import Tree
from syntagma.grammar import Grammar


def accurate_structures(grammar: Grammar, corpus: Corpus) -> Iterator[Ints | None]:
    """Each base's partner or -1; None for a sequence with no parse."""
    weight = grammar.extras.get("pair_weight", 1.0)
    for pairs in pair_posteriors(grammar, corpus):
        yield None if pairs is None else accurate_structure(pairs, weight)


def accurate_structure(pairs: Floats, weight: float = 1.0) -> Ints:
    """The most bases expected to be right, a paired one counting `weight` (Do et al. 2006)."""
    alone = 1 - pairs.sum(axis=0) - pairs.sum(axis=1)
    return best_pairs(2 * weight * pairs - alone[:, None] - alone, SHORTEST_LOOP)


def accurate_trees(grammar: Grammar, corpus: Corpus, hide: bool = True) -> Iterator[Tree | None]:
    """The most brackets expected to be right, and no more than a parse is expected to have.

    With `hide`, the grammar's labels are used, and its helper symbols make no bracket.
    """
    if latent := latent_engine(grammar):
        yield from latent.accurate_trees(corpus, hide)
        return
    labels = [grammar.labels.get(name, name) if hide else name for name in grammar.nonterminals]
    heights = parser_for(grammar).sparse.network.graph.levels
    is_shown = np.array([bool(label) for label in labels])
    for index, found in enumerate(span_posteriors(grammar, corpus)):
        if found is None:
            yield None
            continue
        spans, shown = _shown(found, is_shown)
        chains = _chains(shown.take(_chosen(spans)[shown.starts, shown.ends]), labels, heights)
        yield _tree(chains, corpus.sentence(index), grammar.start_symbol)


def _shown(found: SpanPosteriors, is_shown: Bools) -> SpanPosteriors:
    shown = found.constituents.take(is_shown[found.constituents.nonterminals])
    uses = np.zeros_like(found.spans)
    np.add.at(uses, (shown.starts, shown.ends), shown.uses)
    return SpanPosteriors(np.minimum(found.spans, uses), shown)


def _chosen(spans: Floats) -> Bools:
    """[start, end]. A single token gets a bracket if it more likely has one than not."""
    wide = np.triu(spans, 2)
    chosen = best_brackets(wide) & (wide > 0)
    starts, ends = chosen.nonzero()
    surplus = np.argsort(-wide[starts, ends], kind="stable")[round(wide.sum()) :]
    chosen[starts[surplus], ends[surplus]] = False
    chosen[0, -1] = True
    return chosen | (spans - wide > 0.5)


def _chains(
    found: Constituents, labels: Sequence[str], heights: Ints
) -> dict[tuple[int, int], list[str]]:
    """Each span's labels, outermost first: the likeliest, and all that are more likely than not."""
    uses: dict[tuple[int, int], dict[str, float]] = defaultdict(lambda: defaultdict(float))
    found = found.take(np.argsort(-heights[found.nonterminals], kind="stable"))
    for start, end, nonterminal, share in zip(*(column.tolist() for column in found)):
        uses[start, end][labels[nonterminal]] += share
    return {
        span: [name for name, share in shares.items() if share > 0.5 + 1e-9]
        or [max(shares, key=shares.__getitem__)]
        for span, shares in uses.items()
    }


def _tree(chains: dict[tuple[int, int], list[str]], words: Sequence[str], root: str) -> Tree:
    chains.setdefault((0, len(words)), [root])
    nodes: list[Tree | str] = list(words)  # [start]: the widest subtree so far that starts there
    ends = list(range(1, len(words) + 1))
    for start, end in sorted(chains, key=lambda span: span[1] - span[0]):
        children, position = [], start
        while position < end:
            children.append(nodes[position])
            position = ends[position]
        for label in reversed(chains[start, end]):
            tree = Tree(label, tuple(children))
            children = [tree]
        nodes[start], ends[start] = tree, end
    return tree
