"""What the learners tell apart: common words whatever their case, and rare ones by their form."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints
from syntagma.corpus import Corpus
from syntagma.grammar.new_words import (
    PUNCTUATION,
    folded,
    forms_of,
    guess_name,
    is_mark,
    unknown_name,
)

LEAST_USES = 3  # of a word that is told apart
MOST_WORDS = 20_000  # told apart
MOST_MARKS = 7  # of punctuation, told apart
LEAST_OF_A_FORM = 10  # different rare words


class Units(NamedTuple):
    """A unit is a common word, or all the rare words of one form. Punctuation comes last.

    `spellings` are the corpus's vocabulary and then the guesses that new words will match.
    """

    names: list[str]
    n_words: int  # the units that are not punctuation
    is_form: Bools  # [unit]
    uses: Floats  # [unit]
    unknown: str
    spellings: tuple[str, ...]
    of_spelling: Ints
    spelling_uses: Floats

    @property
    def is_mark(self) -> Bools:
        """[spelling]: whether it is punctuation."""
        return self.of_spelling >= self.n_words


def units_of(corpus: Corpus) -> Units:
    counts = np.bincount(corpus.tokens, minlength=len(corpus.vocabulary))
    plain = [folded(word) for word in corpus.vocabulary]
    uses: Counter[str] = Counter()
    for word, count in zip(plain, counts.tolist()):
        uses[word] += count
    marks = {word for word in uses if is_mark(word)}
    if 2 * sum(uses[mark] for mark in marks) > len(corpus.tokens):  # Then they are the words.
        marks = set()
    common = [word for word, count in uses.most_common() if count >= LEAST_USES]
    words = [word for word in common if word not in marks][:MOST_WORDS]
    own_marks = [word for word in common if word in marks][:MOST_MARKS]
    unknown = unknown_name(plain)
    told_apart = {*words, *marks}
    rare = [word for word in uses if word not in told_apart]
    # A fold's vocabulary still lists the held-out words, which must have no say in the forms.
    forms = dict.fromkeys(rare, "") | _forms([word for word in rare if uses[word]])
    forms |= dict.fromkeys(marks - set(own_marks), PUNCTUATION)
    guesses = [guess_name(unknown, form) for form in sorted({"", *forms.values()} - {PUNCTUATION})]
    names = [*words, *guesses, *own_marks, guess_name(unknown, PUNCTUATION)]
    index = {name: number for number, name in enumerate(names)}
    index |= {word: index[guess_name(unknown, form)] for word, form in forms.items()}
    guesses.append(names[-1])
    of_spelling = np.array([index[word] for word in (*plain, *guesses)], np.int32)
    # Good and Turing: new words are about as common as those seen once.
    once = np.bincount([index[word] for word in forms if uses[word] == 1], minlength=len(names))
    return Units(
        names,
        len(words) + len(guesses) - 1,
        np.isin(np.arange(len(names)), of_spelling[len(plain) :]),
        np.bincount(of_spelling[: len(plain)], counts, len(names)).astype(np.float64),
        unknown,
        (*corpus.vocabulary, *guesses),
        of_spelling,
        np.append(counts, once[of_spelling[len(plain) :]] + 0.5),
    )


def _forms(rare: list[str]) -> dict[str, str]:
    """Each word's most telling form that enough of the others share; "" if there is none."""
    options = {word: [form for form in forms_of(word) if form != PUNCTUATION] for word in rare}
    sharing = Counter(form for forms in options.values() for form in forms)
    return {
        word: next((form for form in forms if sharing[form] >= LEAST_OF_A_FORM), "")
        for word, forms in options.items()
    }
