"""Pairs of words that nest like brackets, and the trees that they mark."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from syntagma.corpus import Corpus
from syntagma.induce.rules.state.description import weights_of
from syntagma.induce.rules.state.forest import CorpusForest
from syntagma.induce.rules.state.ledger import NONE, ROOT

LEAST_SENTENCES = 5
EXCEPTIONS = 0.02  # the share of a pair's sentences in which it may fail to nest


def _nests(sentence: list[int], closers: dict[int, int]) -> bool:
    stack, closing = [], set(closers.values())
    for word in sentence:
        if word in closers:
            stack.append(closers[word])
        elif word in closing and (not stack or stack.pop() != word):
            return False
    return not stack


def find_brackets(corpus: Corpus) -> dict[int, int]:
    """Each opening word's closing word. Commoner pairs are taken first, and no two pairs cross."""
    sentences = [corpus[i].tolist() for i in range(len(corpus))]
    holders: dict[int, set[int]] = defaultdict(set)
    for index, sentence in enumerate(sentences):
        for word in sentence:
            holders[word].add(index)
    words = sorted(
        (w for w in holders if len(holders[w]) >= LEAST_SENTENCES), key=lambda w: -len(holders[w])
    )
    closers: dict[int, int] = {}
    for opener in words:
        allowed = EXCEPTIONS * len(holders[opener])
        for closer in words:
            taken = {*closers, *closers.values()}
            if (
                opener == closer
                or taken & {opener, closer}
                or abs(len(holders[opener]) - len(holders[closer])) > allowed
            ):
                continue
            if len(holders[opener] ^ holders[closer]) > allowed:
                continue
            both = [sentences[index] for index in holders[opener] | holders[closer]]
            apart = any(
                a == opener and b != closer for sentence in both for a, b in pairwise(sentence)
            )
            if (
                apart
                and sum(not _nests(sentence, closers | {opener: closer}) for sentence in both)
                <= allowed
            ):
                closers[opener] = closer
    return closers


def bracketed_forest(corpus: Corpus, closers: dict[int, int]) -> CorpusForest:
    """A pair with its contents is a constituent, and so are the contents. No pairs, flat trees."""
    start = ROOT + 1
    labels = {opener: start + 1 + 2 * number for number, opener in enumerate(closers)}
    closing = set(closers.values())
    symbols: list[int] = []
    parents: list[int] = []
    sizes = []

    def node(symbol: int, parent: int) -> int:
        symbols.append(symbol)
        parents.append(parent)
        return len(symbols) - 1

    for index in range(len(corpus)):
        sentence, first = corpus[index].tolist(), len(symbols)
        nested = bool(closers) and _nests(sentence, closers)
        stack = [node(start, node(ROOT, NONE))]
        for at, word in enumerate(sentence):
            if nested and word in closers:
                group = node(labels[word], stack[-1])
                node(~word, group)
                stack += [
                    group,
                    NONE if sentence[at + 1] == closers[word] else node(labels[word] + 1, group),
                ]
            elif nested and word in closing:
                node(~word, stack[-2])
                del stack[-2:]
            else:
                node(~word, stack[-1])
        sizes.append(len(symbols) - first)
    return CorpusForest(
        np.array(symbols, np.int32),
        np.array(parents, np.int32),
        np.repeat(weights_of(corpus), sizes),
    )
