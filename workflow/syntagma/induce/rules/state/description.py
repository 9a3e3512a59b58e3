"""A grammar under search, with its description length: the Python face of ledger and parser."""

from typing import Any

import numpy as np
from scipy.special import gammaln

from syntagma.base.arrays import Floats, Longs
from syntagma.base.ragged import offsets_of, positions
from syntagma.corpus import Corpus
from syntagma.induce.rules.state import cover, ledger
from syntagma.induce.rules.state.counted import CountedRules
from syntagma.induce.rules.state.cover import CoverChart
from syntagma.induce.rules.state.forest import CorpusForest
from syntagma.induce.rules.state.ledger import NONE, Code, Ledger, Records
from syntagma.induce.rules.steps import moves

CONCENTRATIONS = 10.0 ** np.arange(-2, 4.5, 0.5)
BIGRAM_CONCENTRATION = 2
SPARE_NONTERMINALS = 64
CHART_ITEMS = 4_000_000


def _exact(bits: Any) -> Any:
    """Round to a grid on which sums are exact, so that undoing a move restores the cost."""
    return np.round(np.asarray(bits) * 2**16) / 2**16


def make_code(largest: int, words: int) -> Code:
    """The unigram code for so many words, and for nonterminals used fewer than `largest` times."""
    n = np.arange(2 * largest + 4 * SPARE_NONTERMINALS)
    log = _exact(np.log2(np.maximum(n, 1)))
    rising = gammaln(n[:largest, None] + CONCENTRATIONS) - gammaln(CONCENTRATIONS)
    tables = _exact(rising / np.log(2)), _exact(np.log2(CONCENTRATIONS))
    return Code(log, np.cumsum(log), *tables, float(_exact(np.log2(words))), 0)


class SearchWorkspace:
    """What one search reuses: the code, the parser's memory, and the count of steps taken."""

    def __init__(self, corpus: Corpus) -> None:
        longest = int(corpus.lengths.max())
        self.words = len(corpus.vocabulary)
        self._code = make_code(1, self.words)
        self.longest = longest
        self.steps = 0
        self.chart = CoverChart(
            trie=np.empty(0, cover.PREFIX),
            same_rhs=np.empty(0, np.int32),
            prefixes=np.empty(CHART_ITEMS, cover.ITEM),
            constituents=np.empty(CHART_ITEMS, cover.ITEM),
            cells=np.empty((longest + 1, longest + 1), cover.CELL),
            latest=np.empty(0, np.int32),
            input=np.empty(longest, np.int32),
            cover_bits=np.empty(longest + 1),
            cover_items=np.empty(longest + 1, np.int32),
            cover_begins=np.empty(longest + 1, np.int32),
            pending=np.empty(longest + 1, cover.PENDING),
            nodes=np.empty(0, cover.NODE),
        )

    def code_for(self, rules: CountedRules) -> Code:
        """A code whose tables reach past the number of nodes in the trees that the rules count."""
        nodes = int(rules.counts @ rules.lengths) + rules.size
        if nodes >= len(self._code.log_rising):
            self._code = make_code(nodes * 3 // 2 + SPARE_NONTERMINALS, self.words)
        return self._code


def weights_of(corpus: Corpus) -> Longs:
    return np.ceil(corpus.weights).astype(np.int64)


def _power_of_two(least: int) -> int:
    return 1 << least.bit_length()


class Description:
    """Productions with counts that moves change in place."""

    def __init__(
        self, rules: CountedRules, workspace: SearchWorkspace, bigram: bool = False
    ) -> None:
        self.workspace = workspace
        self.code = workspace.code_for(rules)._replace(
            bigram_concentration=BIGRAM_CONCENTRATION if bigram else 0
        )
        self._load(rules)
        self.compact()

    def _load(self, rules: CountedRules) -> None:
        rules = rules.renumbered()
        room, size = 6 * len(rules) + 256, rules.size + SPARE_NONTERMINALS
        nonterminals = np.zeros(size, ledger.NONTERMINAL)
        nonterminals["first_production"] = nonterminals["first_use"] = NONE
        tally = np.zeros(1, ledger.TALLY)
        tally["nonterminals"] = rules.size
        self.ledger = Ledger(
            productions=np.empty(room, ledger.PRODUCTION),
            slots=np.empty(6 * len(rules.symbols) + 1024, ledger.SLOT),
            nonterminals=nonterminals,
            journal=np.empty(8 * room, ledger.CHANGE),
            tally=tally,
            buckets=np.full(_power_of_two(room // 2), NONE, np.int32),
            bigrams=np.zeros(size * size if self.code.bigram_concentration else 0, np.int32),
            rhs=np.empty(2 * max(self.workspace.longest, rules.lengths.max()), np.int32),
            code=self.code,
        )
        ledger.fill(self.ledger, rules.lhs, rules.offsets, rules.symbols, rules.counts)
        self._charge()

    def _charge(self) -> None:
        self.workspace.steps += int(self.ledger.tally["steps"][0])
        self.ledger.tally["steps"] = 0

    @property
    def bits(self) -> float:
        return ledger.description_length(self.ledger)

    def rules(self) -> CountedRules:
        productions = self.ledger.productions[: self.ledger.tally["productions"][0]]
        live = np.flatnonzero(productions["count"])
        begins, ends = productions["begin"][live], productions["end"][live]
        symbols = self.ledger.slots["symbol"][positions(begins, ends)]
        lhs, counts = productions["lhs"][live], productions["count"][live]
        return CountedRules(lhs, offsets_of(ends - begins), symbols, counts)

    def compact(self) -> CountedRules:
        """Forget dead productions. Until the next move, the ledger is numbered like the result."""
        rules = self.rules().renumbered()
        self._load(rules)
        return rules

    def checkpoint(self) -> tuple[int, int, int]:
        return ledger.checkpoint(self.ledger)

    def roll_back(self, point: tuple[int, int, int]) -> None:
        ledger.roll_back(self.ledger, point)

    def attempt(self, candidates: Longs, threshold: float | Floats = -np.inf) -> Floats:
        """Each move's change in bits. Those below the threshold are made, so by default none is."""
        changes = np.empty(len(candidates))
        moves.try_moves(self.ledger, candidates, np.full(len(candidates), threshold), changes)
        self._charge()
        return changes

    def _chart(self, nodes: int) -> CoverChart:
        productions = self.ledger.productions[: self.ledger.tally["productions"][0]]
        slots = int((productions["end"] - productions["begin"])[productions["count"] > 0].sum())
        chart = self.workspace.chart._replace(
            trie=np.empty(_power_of_two(slots + slots // 2) + 1, cover.PREFIX),
            same_rhs=np.empty(len(productions), np.int32),
            latest=np.zeros(len(self.ledger.nonterminals) + self.workspace.words + 1, np.int32),
            nodes=np.empty(nodes, cover.NODE),
        )
        cover.index_productions(self.ledger, chart)
        return chart

    def prune(self) -> None:
        """Drop the productions that the others derive cheaply, the rarest and longest first."""
        productions = self.ledger.productions[: self.ledger.tally["productions"][0]]
        order = np.lexsort((productions["begin"] - productions["end"], productions["count"]))
        chart = self._chart(2 * self.workspace.longest * len(self.ledger.nonterminals))
        cover.prune(self.ledger, chart, order)
        self._charge()

    def parse(self, corpus: Corpus, start: int) -> tuple[CorpusForest, Records]:
        """Each sentence's best tree or cheapest cover, with each node's production and slot."""
        room, end = 8 * len(corpus.tokens) + 64, NONE
        while end == NONE:
            chart, room = self._chart(room), 4 * room
            end = cover.parse_corpus(self.ledger, chart, corpus.tokens, corpus.offsets, start)
        self._charge()
        nodes = chart.nodes[:end]
        return CorpusForest(
            nodes["symbol"].copy(), nodes["parent"].copy(), weights_of(corpus)[nodes["sentence"]]
        ), nodes
