"""Whether two grammars have the same sentences, up to a length.

Equality of context-free languages is undecidable, so this lists the sentences, shortest first.
"""

from collections import defaultdict
from collections.abc import Iterable

from syntagma.grammar import Grammar, Symbol, Terminal, trim

Sentence = tuple[str, ...]

LONGEST_CHECKED = 30
SENTENCES_CHECKED = 20_000
MOST_PHRASES = 2_000_000


class TooManyPhrasesError(Exception):
    """Listing the next length would take more than MOST_PHRASES phrases in all."""


class Language:
    """A grammar's sentences by length. Each length is worked out once, when first asked for."""

    def __init__(self, grammar: Grammar) -> None:
        grammar = trim(grammar)
        self._start = (grammar.start_symbol,)
        self._rules = [((rule.lhs,), rule.rhs) for rule in grammar.productions]
        prefixes = {rhs[:end] for _, rhs in self._rules for end in range(2, len(rhs) + 1)}
        self._prefixes = sorted(prefixes, key=len)
        # What each run of symbols derives, by length.
        self._phrases: dict[tuple[tuple[Symbol, ...], int], set[Sentence]] = defaultdict(set)
        self._phrases[(), 0].add(())
        for word in grammar.terminals:
            self._phrases[(Terminal(word),), 1].add((word,))
        self._listed = -1
        self._size = 0

    def sentences(self, length: int) -> set[Sentence]:
        while self._listed < length:
            self._list(self._listed + 1)
            self._listed += 1
        return self._phrases[self._start, length]

    def _list(self, length: int) -> None:
        """Empty and unary productions feed a length from itself, so they go to a fixed point."""
        splits: Iterable[int] = range(length + 1)
        while True:
            before = self._size
            for prefix in self._prefixes:
                for split in splits:
                    heads = self._phrases[prefix[:-1], split]
                    tails = self._phrases[prefix[-1:], length - split]
                    if self._size + len(heads) * len(tails) > MOST_PHRASES:
                        raise TooManyPhrasesError
                    self._add(prefix, length, {head + tail for head in heads for tail in tails})
            for lhs, rhs in self._rules:
                self._add(lhs, length, self._phrases[rhs, length])
            if self._size == before:
                return
            splits = 0, length

    def _add(self, symbols: tuple[Symbol, ...], length: int, phrases: set[Sentence]) -> None:
        known = self._phrases[symbols, length]
        self._size -= len(known)
        known |= phrases
        self._size += len(known)


def checkable_length(language: Language) -> int:
    """The greatest length, up to 30, within which a language has at most 20,000 sentences."""
    total = 0
    for length in range(LONGEST_CHECKED + 1):
        try:
            total += len(language.sentences(length))
        except TooManyPhrasesError:
            return length - 1
        if total > SENTENCES_CHECKED:
            return length - 1
    return LONGEST_CHECKED


def first_difference(one: Language, other: Language, max_length: int) -> Sentence | None:
    """The first sentence that only one of the languages has, or None if they agree so far."""
    for length in range(max_length + 1):
        if difference := one.sentences(length) ^ other.sentences(length):
            return min(difference)
    return None
