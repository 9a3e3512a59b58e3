"""From a segmentation to words, and from spaced text to a segmentation."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from syntagma.base.arrays import Bools, Longs
from syntagma.base.errors import InputError
from syntagma.base.ragged import offsets_of
from syntagma.corpus import Corpus
from syntagma.corpus.read import split_letters
from syntagma.grammar import Grammar, Production, Terminal


def to_words(letters: Corpus, starts: Bools) -> Corpus:
    """The same lines, as sentences of words."""
    spelt = [letters.vocabulary[token] for token in letters.tokens.tolist()]
    edges = [*np.flatnonzero(starts).tolist(), len(spelt)]
    words = Corpus.from_sentences([["".join(spelt[a:b]) for a, b in pairwise(edges)]])
    offsets = offsets_of(starts)[letters.offsets]
    return replace(
        letters, tokens=words.tokens, offsets=offsets, vocabulary=words.vocabulary, kind="words"
    )


def to_letters(words: Corpus) -> tuple[Corpus, Bools]:
    """The same lines without their spaces, and where the words started."""
    spelt = [split_letters(word) for word in words.vocabulary]
    lines = ([letter for word in words[i] for letter in spelt[word]] for i in range(len(words)))
    letters = Corpus.from_sentences(lines, ids=words.ids, kind="letters", source=words.source)
    starts = np.zeros(len(letters.tokens), dtype=bool)
    starts[offsets_of(np.array([len(word) for word in spelt])[words.tokens])[:-1]] = True
    return letters, starts


def true_starts(letters: Corpus, truth: Corpus) -> Bools:
    """The segmentation in a spaced copy of the text."""
    fix = "The true text must be the input with spaces between its words."
    for line in range(min(len(letters), len(truth))):
        ours, theirs = ("".join(text.sentence(line)) for text in (letters, truth))
        if ours != theirs:
            same = [a == b for a, b in zip(split_letters(ours), split_letters(theirs))]
            raise InputError(
                f"{truth.place(line)} differs from {letters.place(line)} "
                f"at letter {[*same, False].index(False) + 1}. {fix}"
            )
    if len(truth) != len(letters):
        raise InputError(
            f"{truth.source} has {len(truth):,} lines and {letters.source} {len(letters):,}. {fix}"
        )
    return np.isin(_first_characters(letters), _first_characters(truth))


def _first_characters(text: Corpus) -> Longs:
    """Where each token starts in the unspaced text. A phone may have several characters."""
    return offsets_of(np.array([len(token) for token in text.vocabulary])[text.tokens])[:-1]


def scrambled(words: Corpus, seed: int) -> Corpus:
    """The words of the whole text in a random order, as many to each line as before."""
    return replace(words, tokens=np.random.default_rng(seed).permutation(words.tokens))


def letters_only(words: Corpus) -> Corpus:
    """Without digits, punctuation and symbols, or the words and lines that held nothing else."""
    kept = {
        word: "".join(letter for letter in split_letters(word) if letter[0].isalpha())
        for word in words.vocabulary
    }
    lines = ([kept[word] for word in line if kept[word]] for line in words.sentences())
    cleaned = Corpus.from_sentences(lines, ids=words.ids, source=words.source)
    if not len(cleaned.tokens):
        raise InputError(f"{words.source} has no letters. Keep its other characters instead.")
    return cleaned.take(cleaned.lengths > 0)


def lexicon_grammar(words: Corpus) -> Grammar:
    """Lines of words drawn independently, each word a production over its letters."""
    counts = np.bincount(words.tokens, minlength=len(words.vocabulary)).tolist()
    lexicon = [
        Production("Word", tuple(map(Terminal, split_letters(word))), count)
        for word, count in zip(words.vocabulary, counts)
    ]
    lines = [
        Production("Line", ("Line", "Word"), len(words.tokens) - len(words)),
        Production("Line", ("Word",), len(words)),
    ]
    return Grammar.from_productions(lines + sorted(lexicon, key=lambda rule: -rule.probability))
