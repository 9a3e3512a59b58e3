"""Matching words that a grammar has not seen: by another casing, or else by their form.

A grammar asks for this with `new_words` in its extras. Its terminals then include guesses such as
`<unk>-ing`: its `unknown` terminal, a hyphen and a form.
"""

import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from syntagma.corpus import Corpus
from syntagma.corpus.alphabets import LETTERS
from syntagma.corpus.matching import terminal_matches
from syntagma.corpus.tree import unescape
from syntagma.grammar.grammar import Grammar

BY_FORM = {"new_words": "by form"}
PUNCTUATION, NUMBER = "punctuation", "number"
LONGEST_ENDING = 3
_READ_ALOUD = "%‰&#§@％"  # Unicode calls these punctuation, but they stand for words.
_PLAIN_QUOTES = str.maketrans("’‘“”", "''\"\"")


def is_punctuation(word: str) -> bool:
    return all(
        sign == "`" or (unicodedata.category(sign)[0] == "P" and sign not in _READ_ALOUD)
        for sign in word
    )


def is_mark(word: str) -> bool:
    """Whether a token is punctuation or a bullet."""
    return is_punctuation(word) or all("■" <= sign <= "◿" for sign in word)


def folded(word: str) -> str:
    """What a word's spellings have in common, whatever their case and their quotes."""
    return word.casefold().translate(_PLAIN_QUOTES)


def unknown_name(words: Sequence[str]) -> str:
    """`<unk>`, in as many more brackets as keep it and its guesses apart from `words`."""
    unknown = "<unk>"
    while any(word.startswith(unknown) for word in words):
        unknown = f"<{unknown}>"
    return unknown


def forms_of(word: str) -> list[str]:
    """What may be guessed from, the most telling first."""
    if is_mark(word):
        return [PUNCTUATION]
    if word[-1].isdigit() and not word[0].isalpha():
        return [NUMBER]
    plain = folded(word)
    return [plain[-size:] for size in range(min(LONGEST_ENDING, len(plain)), 0, -1)]


def guess_name(unknown: str, form: str) -> str:
    return f"{unknown}-{form}" if form else unknown


def guesses_by_form(grammar: Grammar) -> bool:
    return BY_FORM.items() <= grammar.extras.items()


def word_matches(
    corpus: Corpus, terminals: tuple[str, ...], unknown: str | None, by_form: bool
) -> list[tuple[int, ...]]:
    """As `terminal_matches`. With `by_form`, `unknown` is only the last resort."""
    if not by_form or unknown is None or corpus.kind in LETTERS:
        return terminal_matches(corpus, terminals, unknown)
    exact, any_case = _indices(terminals)

    def matches(word: str) -> tuple[int, ...]:
        if word in exact:
            return (exact[word],)
        word = unescape(word)  # -LRB-
        if folded(word) in any_case:
            return (any_case[folded(word)],)
        guesses = (guess_name(unknown, form) for form in (*forms_of(word), ""))
        return tuple(exact[guess] for guess in guesses if guess in exact)[:1]

    return [matches(word) for word in corpus.vocabulary]


@lru_cache(maxsize=2)
def _indices(terminals: tuple[str, ...]) -> tuple[dict[str, int], dict[str, int]]:
    """Each terminal's index; and that of each folded spelling's first terminal."""
    numbered = list(enumerate(terminals))
    return {word: k for k, word in numbered}, {folded(word): k for k, word in reversed(numbered)}
