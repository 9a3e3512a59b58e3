"""From a grammar and a corpus to ranked hypotheses of what the grammar lacks."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats, Longs
from syntagma.base.progress import progress
from syntagma.base.threads import ordered_map
from syntagma.chart import accepts
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar, Production
from syntagma.repair.edit import removing
from syntagma.repair.filters import DEFAULTS, RepairSettings
from syntagma.repair.fitting import fit
from syntagma.repair.generation.generate import Generator
from syntagma.repair.generation.rule_rows import are_lexical, daughters_of
from syntagma.repair.ranking.evidence import Evidence, weigh
from syntagma.repair.ranking.graph import HypothesisGraph, SentenceGraph, build_graph, join_graphs
from syntagma.repair.ranking.graph_kernels import INSTANCE
from syntagma.repair.ranking.plausibility import (
    Plausibility,
    initial_local_plausibility,
    iterate_plausibility,
    shortest_heights,
)

RANKINGS = ("evidence", "paper", "frequency")
THRESHOLD = 0.1
GP_DECIMALS = 3
MAX_PARSED_LENGTH = 500
MAX_SENTENCES = 3000
MAX_CHART_CELLS = 40_000_000
# Instance hypotheses kept for the whole corpus, and the least and most for one sentence.
_INSTANCES = 80_000
_INSTANCES_A_SENTENCE = (100, 3000)


@dataclass(frozen=True)
class Census:
    """The corpus's distinct sentences, by what became of them."""

    parsed: Corpus
    examined: Corpus
    too_long: Corpus
    too_broken: Corpus
    surplus: Corpus
    max_length: int


class Ranking(NamedTuple):
    order: Longs
    plausibility: Plausibility


@dataclass(frozen=True)
class Hypotheses:
    """The generic hypotheses of a corpus, numbered as the rows of `graph.rules`."""

    generator: Generator
    graph: HypothesisGraph

    def __len__(self) -> int:
        return len(self.graph.rules)

    def production(self, hypothesis: int) -> Production:
        return self.generator.production(self.graph.rules[hypothesis].tolist())

    def ranks(self, ranking: Ranking, productions: Iterable[Production]) -> list[float]:
        """The rank of each production, from 1; infinite for one that is no hypothesis."""
        rules = self.graph.rules[ranking.order]
        ranks = {rule.tobytes(): float(rank) for rank, rule in enumerate(rules, 1)}

        def row(production: Production) -> bytes:
            symbols = [self.generator.numbers.get(s, -2) for s in (production.lhs, *production.rhs)]
            return np.array(symbols + [-1] * (rules.shape[1] - len(symbols)), np.int32).tobytes()

        return [ranks.get(row(production), np.inf) for production in productions]

    def deleted_instances(self, ranking: Ranking) -> float:
        live = ranking.plausibility.live[self.graph.nodes.kind == INSTANCE]
        return float(self.copies[~live].sum())

    @cached_property
    def copies(self) -> Floats:
        """How often the sentence of each instance occurs."""
        return self.generator.failed.weights[self.graph.sentence]

    @cached_property
    def instances(self) -> Floats:
        return np.bincount(self.graph.generic, self.copies).astype(np.float64)

    @cached_property
    def is_lexical(self) -> Bools:
        return are_lexical(self.graph.rules, len(self.generator.grammar.nonterminals))

    @cached_property
    def evidence(self) -> Evidence:
        return weigh(self.generator, self.graph)

    def rank(self, ranking: str = "evidence", threshold: float = THRESHOLD) -> Ranking:
        """Best first, by "evidence", "paper" or "frequency". Only the first rescales the GP."""
        graph, odds = self.graph, self.evidence.odds if ranking == "evidence" else 1.0
        result = iterate_plausibility(
            graph.nodes, graph.tops, self._initial_plausibility(), self.copies, threshold, odds
        )
        if ranking == "frequency":
            return Ranking(np.argsort(-self.instances, kind="stable"), result)
        order = self.evidence.order()
        shown = result.gp.round(GP_DECIMALS)
        return Ranking(order[np.argsort(-shown[order], kind="stable")], result)

    def _initial_plausibility(self) -> Floats:
        graph, grammar = self.graph, self.generator.grammar
        heights = np.zeros(len(self.generator.symbols) + 1)
        heights[: len(grammar.nonterminals)] = shortest_heights(grammar)
        heights[-1] = np.inf  # for the padding of the rules
        return initial_local_plausibility(
            graph.instances.end - graph.instances.start,
            1 + heights[daughters_of(graph.rules)].min(axis=1)[graph.generic],
            graph.sentence,
            self.generator.failed.lengths,
        )


def diagnose(
    grammar: Grammar, corpus: Corpus, settings: RepairSettings = DEFAULTS
) -> tuple[Census, Hypotheses | None]:
    """Sort the sentences into those that parse and those that fail, and explain the failures.

    There are no hypotheses if every sentence parses, or if no failure is within the limits.
    """
    impossible = [rule for rule in grammar.productions if rule.probability == 0]
    grammar = removing(grammar, impossible) if impossible else grammar
    corpus = corpus.distinct()
    states = len(grammar.nonterminals) + int((np.diff(grammar.offsets) - 1).clip(0).sum())
    longest = min(settings.max_length, int((MAX_CHART_CELLS / states) ** 0.5))
    ok = parses(grammar, corpus)
    parsed, too_long = corpus.take(ok), corpus.take(~ok & (corpus.lengths > longest))
    waiting = np.flatnonzero(~ok & (corpus.lengths <= longest))
    taken = min(len(waiting), MAX_SENTENCES)
    chosen = waiting[np.arange(taken) * len(waiting) // max(1, taken)]
    failed, surplus = corpus.take(chosen), corpus.take(np.setdiff1d(waiting, chosen))

    graphs: dict[int, SentenceGraph] = {}
    hypotheses = None
    if len(failed):
        generator = Generator(fit(grammar, parsed), failed, settings)
        graphs = _sentence_graphs(generator)
        if graphs:
            hypotheses = Hypotheses(generator, join_graphs(graphs))
    explained = np.isin(np.arange(len(failed)), list(graphs))
    examined, too_broken = failed.take(explained), failed.take(~explained)
    return Census(parsed, examined, too_long, too_broken, surplus, longest), hypotheses


def parses(grammar: Grammar, corpus: Corpus) -> Bools:
    """`accepts`, except that a sentence too long for any repair fails without being tried."""
    tried = corpus.lengths <= MAX_PARSED_LENGTH
    parsed = np.zeros(len(corpus), bool)
    parsed[tried] = accepts(grammar, corpus.take(tried))
    return parsed


def _sentence_graphs(generator: Generator) -> dict[int, SentenceGraph]:
    count = len(generator.failed)
    most = int(np.clip(_INSTANCES // count, *_INSTANCES_A_SENTENCE))

    def sentence_graph(sentence: int) -> SentenceGraph | None:
        restoration = generator.restore(sentence, most)
        return None if restoration is None else build_graph(generator, restoration)

    graphs = progress(ordered_map(sentence_graph, range(count)), "hypotheses", count)
    return {sentence: graph for sentence, graph in enumerate(graphs) if graph is not None}
