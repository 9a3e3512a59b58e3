"""`learn`: several searches from different starts, of which the shortest description wins."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import takewhile
from threading import Event
from typing import NamedTuple

import numpy as np

from syntagma.base.errors import advice, warn
from syntagma.base.seeds import derive
from syntagma.base.threads import ordered_map
from syntagma.chart import accepts
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar
from syntagma.grammar.markov import markov_bits
from syntagma.grammar.sampling import draw
from syntagma.induce import EFFORT
from syntagma.induce.rules.backoff import with_backoff
from syntagma.induce.rules.fitting import counted_grammar, fitted
from syntagma.induce.rules.sampling import learnable, sample_of
from syntagma.induce.rules.search import Result, Search
from syntagma.induce.rules.starting import starts
from syntagma.induce.rules.starting.importing import inherited_names, parse_with
from syntagma.induce.rules.state.counted import CountedRules
from syntagma.induce.rules.state.description import Description, SearchWorkspace
from syntagma.induce.rules.steps.kicks import Optimum

SAME_BITS = 0.01  # the share by which two descriptions that agree may differ
AGREEING_SENTENCES = 500  # drawn from each of two grammars, which the other must all accept
PATIENCE = 40
STEP_LIMIT = 5_000_000_000  # ends even a first descent
COUNTED_TOKENS = 100_000
LEAST_REPEATS = 1.1
SMALL_TOKENS = 5_000
RULE_BITS = 30
LEAST_SAVING = 0.03  # of the bits of a list or of a Markov chain, by a grammar of any use
GIVEN = "the given grammar"


class Attempt(NamedTuple):
    """What one search found."""

    start: str
    bits: float
    rules: CountedRules


class Learned(NamedTuple):
    grammar: Grammar
    bits: float
    start: str


class _StoppedError(Exception):
    pass


@dataclass(frozen=True)
class SearchTask:
    """A corpus to learn. Setting `stop` ends its searches early, each with its best so far.

    `watch` hears how far a search has got: its number, the share of its steps spent, and its bits.
    """

    corpus: Corpus
    seed: int = 0
    given: Grammar | None = None
    open_vocabulary: bool = False
    stop: Event = field(default_factory=Event)
    watch: Callable[[int, float, float], None] = lambda number, done, bits: None

    @cached_property
    def whole(self) -> Corpus:
        return learnable(self.corpus, derive(self.seed, "residues"))

    @cached_property
    def sample(self) -> Corpus:
        sample = sample_of(self.whole, derive(self.seed, "sample"))
        if len(sample) < len(self.whole):
            warn(
                f"{self.corpus.source} is more than the search takes at once. The rules are "
                f"learned from {len(sample):,} of its {len(self.whole):,} distinct sequences, "
                "then extended and fitted to them all."
            )
        return sample

    @cached_property
    def types(self) -> Corpus:
        """Each distinct sentence once: repeats tell what is popular, not what is grammatical."""
        return replace(self.sample, weights=np.ones(len(self.sample)))

    @cached_property
    def tokens(self) -> Corpus:
        """The sample with its repeats, scaled down if they are very many."""
        scale = min(1.0, COUNTED_TOKENS / float(self.sample.weights @ self.sample.lengths))
        return replace(self.sample, weights=np.ceil(self.sample.weights * scale))

    def listing_bits(self) -> float:
        """The description length with no structure at all: a production for each sentence."""
        return self._describe(starts.sentences(self.types)).bits

    def warn_if_useless(self, bits: float) -> bool:
        """Whether a description this long is no better than a list or a Markov chain."""
        if bits > (1 - LEAST_SAVING) * self.listing_bits():
            fault = "does little more than list the sequences, and will accept few others"
        elif bits > (1 - LEAST_SAVING) * min(markov_bits(self.types)):
            fault = "describes the sequences no better than a Markov chain does"
        else:
            return False
        warn(f"{self.corpus.source}: the grammar {fault}. {self.remedies()}")
        return True

    def remedies(self) -> str:
        """What to try when a grammar is of no use."""
        more = "Give more sequences, or a higher effort."
        if self.corpus.kind in ("words", "letters"):
            return more + advice("If this is real text", "kind", "language")
        if self.corpus.is_nucleotide:
            more += advice("If they are one RNA family", "kind", "family")
        return f"{more} To find short shared patterns, use 'syntagma motifs'."

    def _describe(self, rules: CountedRules) -> Description:
        return Description(rules, SearchWorkspace(self.types))

    def _search(self, corpus: Corpus, number: int, purpose: str) -> Search:
        def watch(search: Search) -> None:
            if purpose == "search":
                self.watch(
                    number,
                    min(search.steps / search.budget, 1),
                    search.best.bits if search.best else np.inf,
                )
            if self.stop.is_set() or search.steps > STEP_LIMIT:
                raise _StoppedError

        return Search(corpus, derive(self.seed, purpose, number), watch)

    def attempt(self, number: int, start: str | None = None) -> Attempt:
        """The search of this number, by default from the start whose turn it is."""
        search = self._search(self.types, number, "search")
        usual = starts.usual_starts(self.types)
        start = GIVEN if self.given else start or usual[number % len(usual)]
        with suppress(_StoppedError):
            search.watch(search)
            rules = (
                parse_with(self.given, self.types).rules()
                if self.given
                else starts.STARTS[start](search)
            )
            optimum = search.settle(rules)
            search.improve(optimum, search.budget - search.steps, PATIENCE)
        if search.best is None:
            description = self._describe(starts.sentences(self.types))
            return Attempt(start, description.bits, description.compact())
        self.watch(number, 1.0, search.best.bits)
        return Attempt(start, *search.best)

    def _with_repeats(self, rules: CountedRules) -> CountedRules:
        """Search again with the repeats counted, and keep the result if its rules earn their place.

        In a small language the repeats are most of the evidence, and without them short sentences
        look rare. In a large one, they would buy many rules that only tell what is popular.
        """
        if self.tokens.weights.mean() < LEAST_REPEATS:
            return rules
        search = self._search(self.tokens, 0, "repeats")
        counted = search.describe(search.describe(rules).parse(self.tokens, rules.start)[0].rules())
        best = first = Result(counted.bits, counted.compact())

        def price(result: Result | Optimum) -> float:
            return result.bits + RULE_BITS * len(result.rules)

        with suppress(_StoppedError):
            optimum = search.settle(first.rules)
            if len(self.tokens.tokens) < SMALL_TOKENS and not self.given:
                optimum = min(optimum, search.settle(starts.flat(search)), key=price)
            if price(optimum) < price(first) + 2 * RULE_BITS:
                best = min(best, Result(optimum.bits, optimum.rules), key=price)
                optimum = search.improve(optimum, search.budget // 2, PATIENCE // 2)
                best = min(best, Result(optimum.bits, optimum.rules), key=price)
        return best.rules

    def _chunks(self) -> CountedRules:
        """The phrases and classes that serve a bigram model best."""
        with suppress(_StoppedError):
            return starts.flat(self._search(self.tokens, 0, "backoff"))
        return self._describe(starts.sentences(self.types)).compact()

    def grammar(self, attempt: Attempt) -> Grammar:
        """A search's rules as a grammar that accepts the whole corpus."""
        rules, bits, names = self._with_repeats(attempt.rules), attempt.bits, {}
        if self.given or rules is not attempt.rules:
            forest = self._describe(rules).parse(self.types, rules.start)[0]
            bits = self._describe(forest.rules()).bits
            if self.given:
                names = inherited_names(forest, parse_with(self.given, self.types), self.given)
        grammar, novelty = counted_grammar(rules, self.whole, names)
        grammar = replace(fitted(grammar, self.whole), extras={"description_bits": round(bits, 1)})
        if not self.open_vocabulary:
            return grammar
        chunks = counted_grammar(self._chunks(), self.whole, {})[0]
        return with_backoff(grammar, chunks, self.whole, novelty)

    def _attempts(self, numbers: range) -> list[Attempt]:
        wanted = takewhile(lambda number: not (number and self.stop.is_set()), numbers)
        return list(ordered_map(self.attempt, wanted))

    def agree(self, first: Attempt, second: Attempt) -> bool:
        """Whether two searches found the same language, and describe it about as briefly."""
        if abs(first.bits - second.bits) > SAME_BITS * min(first.bits, second.bits):
            return False
        a, b = (counted_grammar(attempt.rules, self.types, {})[0] for attempt in (first, second))
        seed, longest = derive(self.seed, "agreement"), int(self.types.lengths.max())

        def accepts_all(judge: Grammar, source: Grammar) -> bool:
            drawn = draw(source, AGREEING_SENTENCES, seed, max_length=longest).corpus
            return bool(accepts(judge, drawn.distinct()).all())

        return accepts_all(a, b) and accepts_all(b, a)

    def run(self, effort: int | None = None) -> Learned:
        """The best of `effort` searches; by default of EFFORT, or of two if those agree."""
        _ = self.types  # Warn once, before the threads start.
        attempts = self._attempts(range(effort or 2))
        if effort is None and not self.stop.is_set() and not self.agree(attempts[0], attempts[-1]):
            attempts += self._attempts(range(2, EFFORT))
        best = min(attempts, key=lambda attempt: attempt.bits)
        grammar = self.grammar(best)
        return Learned(grammar, grammar.extras["description_bits"], best.start)


def learn(corpus: Corpus, effort: int | None = None, seed: int = 0) -> Grammar:
    """The best grammar that `effort` searches find."""
    return SearchTask(corpus, seed).run(effort).grammar
