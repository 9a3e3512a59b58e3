"""Each token's exact surprisal under any grammar (Hale 2001), and the words that may come next."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from syntagma.base.arrays import Floats, Ints
from syntagma.base.progress import progress
from syntagma.base.threads import ordered_map
from syntagma.chart.encoding import check_lengths
from syntagma.chart.requests import runs
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar
from syntagma.grammar.new_words import guesses_by_form, word_matches
from syntagma.language_model.models.grammar_model import END
from syntagma.language_model.prefixes.earley import PrefixParser
from syntagma.language_model.prefixes.transforms import (
    conditioned,
    enclosed,
    with_codes,
    without_empties,
    yield_masses,
)

COLUMNS = ("id", "position", "token", "bits")
END_MARK = "</s>"
BATCH_TOKENS = 2000

Code = tuple[int, ...]  # the terminals that one token may stand for


class _Predictor:
    """A grammar ready to read from left to right. `mass` is the probability of ever ending."""

    def __init__(self, grammar: Grammar, codes: tuple[Code, ...]) -> None:
        everything = np.ones(len(grammar.terminals), bool)
        self.mass = float(yield_masses(grammar, everything)[grammar.start])
        ended = without_empties(enclosed(conditioned(grammar, everything), (), (END,)))
        index = {word: number for number, word in enumerate(ended.terminals)}
        kept = [index.get(word, -1) for word in grammar.terminals]
        self.end = index.get(END, -1)
        self.words = [None if word == END else word for word in ended.terminals]
        self.numbers: dict[Code, int] = {(old,): new for old, new in enumerate(kept)}
        self.numbers |= {code: len(index) + number for number, code in enumerate(codes)}
        if codes:
            meanings = {f"one of {code}": [kept[t] for t in code if kept[t] >= 0] for code in codes}
            ended = with_codes(ended, meanings)
        self.parser = PrefixParser(ended) if self.mass else None

    def terminals(self, matches: Sequence[Code]) -> Ints:
        return np.array([self.numbers.get(match, -1) for match in matches], np.int32)


@lru_cache(maxsize=2)
def _predictor(grammar: Grammar, codes: tuple[Code, ...]) -> _Predictor:
    return _Predictor(grammar, codes)


def _matches(grammar: Grammar, corpus: Corpus) -> list[Code]:
    return word_matches(corpus, grammar.terminals, grammar.unknown, guesses_by_form(grammar))


def surprisals(grammar: Grammar, corpus: Corpus) -> Floats:
    """Minus log2 of each token's probability given those before it, then of its sequence's end.

    A sequence's values add up to minus its score. They are inf from the first impossible token on.
    """
    check_lengths(corpus)
    matches = _matches(grammar, corpus)
    predictor = _predictor(grammar, tuple(sorted({code for code in matches if len(code) > 1})))
    terminals = predictor.terminals(matches)[corpus.tokens]
    terminals = np.insert(terminals, corpus.offsets[1:], predictor.end)
    offsets, parser = corpus.offsets + np.arange(len(corpus) + 1), predictor.parser
    if parser is None or len(corpus) == 0:
        return np.full(len(terminals), np.inf)

    def read(batch: slice) -> Floats:
        edges = offsets[batch.start : batch.stop + 1]
        return parser.conditionals(terminals[edges[0] : edges[-1]], edges - edges[0])

    batches = runs((offsets[:-1] // BATCH_TOKENS).astype(np.float64))
    parts = progress(ordered_map(read, batches), "surprisal", len(batches))
    probabilities = np.concatenate(list(parts))
    probabilities[offsets[:-1]] *= predictor.mass
    with np.errstate(divide="ignore"):
        return -np.log2(probabilities)


def surprisal_rows(corpus: Corpus, bits: Floats) -> Iterator[tuple[str, int, str, str]]:
    """The rows under COLUMNS. Positions count from 1."""
    for index, name in enumerate(corpus.ids):
        tokens, first = (*corpus.sentence(index), END_MARK), corpus.offsets[index] + index
        values = bits[first : first + len(tokens)].tolist()
        for position, (token, value) in enumerate(zip(tokens, values), 1):
            yield name, position, token, f"{value:z.6f}"


def continuations(grammar: Grammar, prefix: list[str]) -> dict[str | None, float]:
    """The probability of each word that can follow a prefix; None is the end of the sentence.

    The result is empty if no sentence begins with the prefix.
    """
    predictor, words = _predictor(grammar, ()), Corpus.from_sentences([prefix])
    if predictor.parser is None:
        return {}
    terminals = predictor.terminals(_matches(grammar, words))[words.tokens]
    probabilities = predictor.parser.following(terminals).tolist()
    return {word: p for word, p in zip(predictor.words, probabilities) if p > 0}
