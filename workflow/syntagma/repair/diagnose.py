"""From a grammar and a corpus to ranked hypotheses of what the grammar lacks."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from syntagma.arrays import Floats, Longs
from syntagma.chart import accepts, expected_counts
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar, Production
from syntagma.progress import progress
from syntagma.repair.edit import removing
from syntagma.repair.evidence import Evidence, weigh
from syntagma.repair.filters import Settings
from syntagma.repair.generate import Generator
from syntagma.repair.graph import HypothesisGraph, SentenceGraph, build_graph, join_graphs
from syntagma.repair.graph_kernels import INSTANCE
from syntagma.repair.plausibility import (
    Plausibility,
    initial_local_plausibility,
    iterate_plausibility,
    shortest_heights,
)
from syntagma.threads import ordered_map

MAX_SENTENCES = 3000
MAX_CHART_CELLS = 40_000_000
# Instance hypotheses kept for the whole corpus, and the least and most for one sentence.
_INSTANCES = 200_000
_INSTANCES_A_SENTENCE = (100, 3000)
# The weight that the given probabilities keep, so that rules which only failed sentences use stay cheap.
_GIVEN_SHARE = 0.25


@dataclass(frozen=True)
class Census:
    """The corpus's distinct sentences, by what became of them."""

    parsed: Corpus
    examined: Corpus
    too_long: Corpus
    too_broken: Corpus
    surplus: Corpus
    max_length: int


@dataclass(frozen=True)
class Hypotheses:
    """The generic hypotheses of a corpus, numbered as the rows of `graph.rules`."""

    generator: Generator
    graph: HypothesisGraph
    threshold: float

    def __len__(self) -> int:
        return len(self.graph.rules)

    def production(self, hypothesis: int) -> Production:
        return self.generator.production(self.graph.rules[hypothesis].tolist())

    @cached_property
    def copies(self) -> Floats:
        """How often the sentence of each instance occurs."""
        return self.generator.failed.weights[self.graph.sentences][self.graph.sentence]

    @cached_property
    def instances(self) -> Floats:
        return np.bincount(self.graph.generic, self.copies).astype(np.float64)

    @cached_property
    def is_lexical(self) -> np.ndarray:
        rules = self.graph.rules
        words = rules[:, 1] >= len(self.generator.grammar.nonterminals)
        return words & (rules[:, 2:] < 0).all(axis=1)

    @cached_property
    def evidence(self) -> Evidence:
        return weigh(self.generator, self.graph)

    @cached_property
    def plausibility(self) -> Plausibility:
        graph = self.graph
        heights = np.zeros(len(self.generator.symbols) + 1)
        heights[-1] = np.inf  # for the padding of the rules
        heights[: len(self.generator.grammar.nonterminals)] = shortest_heights(
            self.generator.grammar
        )
        initial = initial_local_plausibility(
            graph.instances.end - graph.instances.start,
            1 + heights[graph.rules[:, 1:]].min(axis=1)[graph.generic],
            graph.sentence,
            self.generator.failed.lengths[graph.sentences],
        )
        return iterate_plausibility(graph.nodes, graph.tops, initial, self.copies, self.threshold)

    @property
    def deleted_instances(self) -> float:
        return float(self.copies[~self.plausibility.live[self.graph.nodes.kind == INSTANCE]].sum())

    def order(self, ranking: str) -> Longs:
        """The hypotheses, best first, by one of `RANKINGS`."""
        if ranking == "frequency":
            return np.argsort(-self.instances, kind="stable")
        order = self.evidence.order()
        if ranking == "evidence":
            return order
        return order[np.argsort(-self.plausibility.gp.round(6)[order], kind="stable")]


def diagnose(
    grammar: Grammar, corpus: Corpus, settings: Settings = Settings()
) -> tuple[Census, Hypotheses | None]:
    """There are no hypotheses if every sentence parses, or if none is within the limits."""
    impossible = [rule for rule in grammar.productions if rule.probability == 0]
    grammar = removing(grammar, impossible) if impossible else grammar
    corpus = corpus.distinct()
    states = len(grammar.nonterminals) + int((np.diff(grammar.offsets) - 1).clip(0).sum())
    longest = min(settings.max_length, int((MAX_CHART_CELLS / states) ** 0.5))
    ok = accepts(grammar, corpus)
    parsed, too_long = corpus.take(ok), corpus.take(~ok & (corpus.lengths > longest))
    waiting = np.flatnonzero(~ok & (corpus.lengths <= longest))
    taken = min(len(waiting), MAX_SENTENCES)
    chosen = waiting[np.arange(taken) * len(waiting) // max(1, taken)]
    failed, surplus = corpus.take(chosen), corpus.take(np.setdiff1d(waiting, chosen))

    graphs: dict[int, SentenceGraph] = {}
    hypotheses = None
    if len(failed):
        fitted, uses = _fit(grammar, parsed)
        generator = Generator(fitted, failed, uses, settings)
        graphs = _sentence_graphs(generator)
        if graphs:
            hypotheses = Hypotheses(generator, join_graphs(graphs), settings.threshold)
    explained = np.isin(np.arange(len(failed)), list(graphs))
    examined, too_broken = failed.take(explained), failed.take(~explained)
    return Census(parsed, examined, too_long, too_broken, surplus, longest), hypotheses


def _fit(grammar: Grammar, parsed: Corpus) -> tuple[Grammar, Floats]:
    """Two steps of inside-outside on the sentences that parse, and the uses of each nonterminal."""
    fitted = grammar
    for _ in range(2):
        counts = expected_counts(fitted, parsed).productions
        observed = grammar.with_weights(counts + 1e-9 * grammar.probabilities).probabilities
        fitted = grammar.with_weights(
            _GIVEN_SHARE * grammar.probabilities + (1 - _GIVEN_SHARE) * observed
        )
    return fitted, np.bincount(grammar.lhs, counts, minlength=len(grammar.nonterminals))


def _sentence_graphs(generator: Generator) -> dict[int, SentenceGraph]:
    count = len(generator.failed)
    most = int(np.clip(_INSTANCES // count, *_INSTANCES_A_SENTENCE))

    def sentence_graph(sentence: int) -> SentenceGraph | None:
        restoration = generator.restore(sentence, most)
        return None if restoration is None else build_graph(generator, restoration)

    graphs = progress(ordered_map(sentence_graph, range(count)), "hypotheses", count)
    return {sentence: graph for sentence, graph in enumerate(graphs) if graph is not None}
