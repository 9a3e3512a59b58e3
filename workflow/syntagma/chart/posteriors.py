"""How probable each span and each base pair is, given the whole sequence.

An engine tells only how often each nonterminal is expected over each span. To count the uses of
some rules, they are first put under nonterminals of their own.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple, TypeVar

import numpy as np

from syntagma.base.arrays import Floats, Longs
from syntagma.base.ragged import offsets_of
from syntagma.chart.encoding import check_lengths, encode, naming_records
from syntagma.chart.parser import Parser, parser_for
from syntagma.chart.requests import Constituents, Sentences
from syntagma.chart.rules import Rules
from syntagma.chart.variants import variants_of
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar

T = TypeVar("T")


class SpanPosteriors(NamedTuple):
    """`spans[start, end]` is the probability that some nonterminal covers just those tokens."""

    spans: Floats
    constituents: Constituents


def span_posteriors(grammar: Grammar, corpus: Corpus) -> Iterator[SpanPosteriors | None]:
    """For each sequence in order; None for one that is empty or has no parse."""
    parser, kinds = _counting(grammar, pairs=False)

    def read(found: Constituents, length: int) -> SpanPosteriors:
        spans, new = np.zeros((length + 1, length + 1)), found.take(kinds[found.nonterminals] > 0)
        np.add.at(spans, (new.starts, new.ends), new.uses)
        return SpanPosteriors(spans, found.take(found.nonterminals < len(grammar.nonterminals)))

    return _each(parser, grammar, corpus, np.arange(len(kinds)), read)


def pair_posteriors(grammar: Grammar, corpus: Corpus) -> Iterator[Floats | None]:
    """[i, j], for i before j: the probability that one production pairs those two bases."""
    whole = parser_for(grammar)
    if whole.profile:
        check_lengths(corpus)
        return whole.in_order(whole.profile.pairs, encode(grammar, corpus), "posteriors")
    parser, kinds = _counting(grammar, pairs=True)

    def read(found: Constituents, length: int) -> Floats:
        pairs = np.zeros(length * length)
        for depth in range(kinds.max()):
            deep = found.take(kinds[found.nonterminals] > depth) if depth else found
            cells = (deep.starts + depth) * length + deep.ends - 1 - depth
            pairs += np.bincount(cells, deep.uses, len(pairs))
        return pairs.reshape(length, length)

    return _each(parser, grammar, corpus, np.flatnonzero(kinds), read)


def _each(
    parser: Parser,
    grammar: Grammar,
    corpus: Corpus,
    wanted: Longs,
    read: Callable[[Constituents, int], T],
) -> Iterator[T | None]:
    def run(batch: Sentences) -> list[T | None]:
        found = (parser.constituents(batch.take([k]), wanted) for k in range(len(batch.starts)))
        lengths = batch.lengths.tolist()
        return [None if one is None else read(one, n) for one, n in zip(found, lengths)]

    def results() -> Iterator[T | None]:
        with naming_records(corpus):
            yield from parser.in_order(run, encode(grammar, corpus), "posteriors")

    check_lengths(corpus)
    return results()


@lru_cache(maxsize=2)
def _counting(grammar: Grammar, pairs: bool) -> tuple[Parser, Longs]:
    """A parser for the same distribution, and the kind of the rules of each of its nonterminals.

    With `pairs`, a rule's kind is the number of base pairs that it makes. Without, it is 1 for a
    rule that makes a new span, and 0 for one that only renames a nonterminal.
    """
    original = parser_for(grammar)
    variants = variants_of(original.rules)
    rules, weights = variants.rules, original.probabilities
    if not original.rules.sizes.all():
        weights = variants.weights(original.sparse.sums)
    renames = (rules.sizes == 1) & (rules.symbols[rules.offsets[:-1]] >= 0)
    kinds = original.rules.pairs[variants.origins] if pairs else np.where(renames, 0, 1)
    apart, by_nonterminal = _set_apart(rules, kinds)
    added = np.ones(len(apart.lhs) - len(weights))
    return Parser(apart, np.append(weights, added)), by_nonterminal


def _set_apart(rules: Rules, kinds: Longs) -> tuple[Rules, Longs]:
    """Where a nonterminal has rules of several kinds, each kind above 0 goes under a new one."""
    highest, lowest = np.zeros(rules.n_nonterminals, np.int64), np.full(rules.n_nonterminals, 2**31)
    np.maximum.at(highest, rules.lhs, kinds)
    np.minimum.at(lowest, rules.lhs, kinds)
    is_mixed = lowest < highest
    moved = is_mixed[rules.lhs] & (kinds > 0)
    groups, group = np.unique(np.stack([rules.lhs, kinds])[:, moved], axis=1, return_inverse=True)
    new = rules.n_nonterminals + np.arange(groups.shape[1])
    lhs = rules.lhs.copy()
    lhs[moved] = new[group.ravel()]
    apart = Rules(
        rules.n_nonterminals + len(new),
        rules.n_terminals,
        rules.start,
        np.append(lhs, groups[0]).astype(np.int32),
        offsets_of(np.append(rules.sizes, np.ones(len(new)))),
        np.append(rules.symbols, new).astype(np.int32),
    )
    return apart, np.append(np.where(is_mixed, 0, highest), groups[1])
