"""What speaks for each hypothesis: the sentences that it mends, and the bits that it saves.

Without a general rule, a failed sentence costs its cheapest analysis, with rules made for it alone.
A hypothesis gains what its sentences save by sharing it, less its own price. That is estimated for
every hypothesis from the graph. The leaders are then added to the grammar and the sentences parsed
again, which also finds the ones that use a rule twice, or inside itself.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.base.threads import ordered_map
from syntagma.chart import expected_counts
from syntagma.grammar import Grammar
from syntagma.repair.edit import with_production
from syntagma.repair.generation.generate import Generator
from syntagma.repair.generation.prices import reuse_bits
from syntagma.repair.generation.rule_rows import mothers_of
from syntagma.repair.ranking.columns import stack, take
from syntagma.repair.ranking.graph import HypothesisGraph
from syntagma.repair.ranking.rival_kernel import meet_rivals

# How many hypotheses are tried by parsing: fewer as the grammar and the failed sentences grow.
_TRIALS = (15, 80)
_TRIAL_WORK = 200_000


class Evidence(NamedTuple):
    """A value for each generic hypothesis.

    `mended` counts the sentences that it mends alone, and `support` those that it makes cheaper.
    `rivals` is how many hypotheses of higher gain explain the same words, in its median sentence,
    and `shortfall` the bits by which it trails the best of them.
    """

    mended: Floats
    support: Floats
    gain: Floats
    rivals: Longs
    shortfall: Floats

    @property
    def odds(self) -> Floats:
        """The posterior odds against the best rival, kept high enough to be multiplied."""
        return np.exp2(-np.minimum(self.shortfall, 100))

    def order(self) -> Longs:
        return np.lexsort((-self.mended, -self.gain.round(6), self.rivals))


class _Claims(NamedTuple):
    """A row for each hypothesis in each sentence: the words that it explains, the bits saved."""

    hypothesis: Longs
    sentence: Longs
    start: Ints
    end: Ints
    saving: Floats
    mends: Bools


def weigh(generator: Generator, graph: HypothesisGraph) -> Evidence:
    corpus, weights = generator.failed, generator.failed.weights
    # A sentence with no hypotheses of its own is spelt out whole. A nested rule may yet mend it.
    cheapest = generator.prices.verbatim(corpus.lengths)
    cheapest[graph.sentences] = np.inf
    np.minimum.at(cheapest, graph.sentence, graph.instances.bits)
    claims = _claims(graph, cheapest, corpus.lengths)
    customers = generator.prices.customers[mothers_of(graph.rules)]
    price = generator.prices.exactly(graph.rules, graph.rough_price)

    def total(values: np.ndarray) -> Floats:
        return np.bincount(claims.hypothesis, values * weights[claims.sentence]).astype(float)

    def evidence(saved: Floats) -> Evidence:
        gain = saved - price
        rivalry = _rivalry(claims, gain, corpus.offsets)
        return Evidence(total(claims.mends), total(claims.saving > 0), gain, *rivalry)

    hopeful = np.maximum(total(claims.saving > 0), 1)
    each_use = reuse_bits(customers, hopeful) / hopeful
    claims.saving[claims.saving <= each_use[claims.hypothesis]] = 0
    uses = total(claims.saving > 0)
    saved = total(claims.saving) - reuse_bits(customers, uses)

    work = len(generator.grammar.symbols) + len(corpus.tokens)
    leaders = evidence(saved).order()[: np.clip(_TRIAL_WORK // work, *_TRIALS)]

    def try_out(hypothesis: int) -> tuple[float, _Claims]:
        own = take(claims, claims.hypothesis == hypothesis)
        return _try_out(generator, graph, hypothesis, own, cheapest)

    saved[leaders], tried = zip(*ordered_map(try_out, leaders.tolist()))
    untried = take(claims, ~np.isin(claims.hypothesis, leaders))
    claims = stack([untried, *tried])
    return evidence(saved)


def _claims(graph: HypothesisGraph, cheapest: Floats, lengths: Longs) -> _Claims:
    """Each hypothesis's best instance in each sentence. One that mends it claims all its words."""
    instances = graph.instances
    pair = graph.generic * len(lengths) + graph.sentence
    order = np.lexsort((instances.bits, pair))
    firsts = np.flatnonzero(np.diff(pair[order], prepend=-1))
    best = order[firsts]
    sentence, whole = graph.sentence[best], instances.sufficient[best]
    return _Claims(
        graph.generic[best],
        sentence,
        np.where(whole, 0, instances.start[best]).astype(np.int32),
        np.where(whole, lengths[sentence], instances.end[best]).astype(np.int32),
        cheapest[sentence] - (instances.bits[best] - instances.price[best]),
        np.logical_or.reduceat(instances.sufficient[order], firsts),
    )


def _rivalry(claims: _Claims, gain: Floats, offsets: Longs) -> tuple[Longs, Floats]:
    """Each hypothesis's rivals and shortfall, in the median of the sentences that it helps."""
    hypothesis, idle = claims.hypothesis, claims.saving <= 0
    order = np.lexsort((hypothesis, -gain.round(6)[hypothesis], idle))
    first, last = (offsets[claims.sentence] + edge for edge in (claims.start, claims.end))
    rivals, shortfall = np.empty(len(order), np.int64), np.empty(len(order))
    rivals[order], shortfall[order] = meet_rivals(
        first[order], last[order], gain[hypothesis[order]], int(offsets[-1])
    )
    order = np.lexsort((shortfall, rivals, idle, hypothesis))
    helped = np.bincount(hypothesis[~idle], minlength=len(gain))
    median = order[np.flatnonzero(np.diff(hypothesis[order], prepend=-1)) + helped // 2]
    return rivals[median], shortfall[median]


def _try_out(
    generator: Generator, graph: HypothesisGraph, hypothesis: int, own: _Claims, cheapest: Floats
) -> tuple[float, _Claims]:
    """The bits that one hypothesis saves before its price, and its claims, from parsing with it."""
    rule, prices = graph.rules[hypothesis], generator.prices
    corpus = generator.failed
    customers = prices.customers[mothers_of(rule)]
    expected = max(1.0, corpus.weights[own.sentence[own.saving > 0]].sum())
    share = float(expected / (expected + customers))
    grammar = with_production(generator.grammar, generator.production(rule.tolist()), share)
    possible = np.flatnonzero(generator.have_words(rule))
    counts = expected_counts(grammar, corpus.take(possible))
    parsed = counts.bits > -np.inf
    mended = possible[parsed]

    rest = take(own, ~np.isin(own.sentence, mended))
    saving = cheapest[mended] + counts.bits[parsed]
    uses, more = counts.productions[-1], corpus.weights[rest.sentence[rest.saving > 0]].sum()
    saved = (
        corpus.weights[mended] @ np.maximum(saving, 0)
        + corpus.weights[rest.sentence] @ rest.saving
        + _refit_gain(generator, grammar, counts.productions, prices.customers)
        - reuse_bits(customers, uses + more)
    )
    whole = _Claims(
        np.full(len(mended), hypothesis),
        mended,
        np.zeros(len(mended), np.int32),
        corpus.lengths[mended].astype(np.int32),
        saving - np.log2(share),
        np.ones(len(mended), bool),
    )
    return float(saved), stack([rest, whole])


def _refit_gain(generator: Generator, tried: Grammar, counts: Floats, customers: Floats) -> float:
    """The bits saved if the probabilities adapt to `counts`, the new (last) rule's own cost aside.

    The old rules are coded by a Dirichlet-multinomial whose prior is the sentences that parse.
    """
    old = generator.grammar
    prior = old.probabilities * customers[old.lhs]
    totals = np.bincount(old.lhs, counts[:-1], minlength=len(customers))
    seated = customers.copy()
    seated[tried.lhs[-1]] += counts[-1]
    adaptive = (gammaln(prior + counts[:-1]) - gammaln(prior)).sum()
    adaptive -= (gammaln(seated + totals) - gammaln(seated)).sum()
    return float(adaptive / np.log(2) - counts @ np.log2(tried.probabilities))
