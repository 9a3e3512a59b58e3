"""The part of a corpus that fitness is measured on.

Parsing takes cubic time, so a few long sentences would cost more than all the rest. The search
reads the shortest sentences, and knows the others by their length alone: leaving them out would
reward a grammar for generating nothing long.
"""

import numpy as np

from syntagma.base.arrays import Bools
from syntagma.base.errors import InputError, warn
from syntagma.corpus import Corpus
from syntagma.evolve.substrings import Substrings, index_substrings

SEARCH_SPLITS = 2_500
FINAL_SPLITS = 15_000
MOST_SPLITS = 30_000
ENOUGH_SENTENCES = 100
LONGEST_READ = 100
LONGEST_UNREAD = 24


def distinct_sentences(corpus: Corpus) -> Corpus:
    """Each sentence once, with its count. Chomsky normal form has no empty sentence."""
    if (empty := np.flatnonzero(corpus.lengths == 0)).size:
        warn(f"{corpus.place(empty[0])} is empty. Empty sequences ({len(empty):,}) are left out.")
    return corpus.take(corpus.lengths > 0).distinct()


def shortest_sentences(corpus: Corpus, usual_splits: int = SEARCH_SPLITS) -> Bools:
    """Which distinct sentences to read: the shortest, and the shortest with each word.

    They fill `usual_splits` splits of a substring in two, or up to MOST_SPLITS if it takes more to
    have half of the corpus or ENOUGH_SENTENCES.
    """
    read = np.zeros(len(corpus), bool)
    unseen = set(np.unique(corpus.tokens).tolist())
    wanted = min(corpus.weights.sum() / 2, ENOUGH_SENTENCES)
    substrings: set[tuple[int, ...]] = set()
    splits = 0
    for index in np.argsort(corpus.lengths, kind="stable"):
        sentence = tuple(corpus[index].tolist())
        room = splits < (MOST_SPLITS if wanted > 0 else usual_splits)
        if unseen.isdisjoint(sentence) and not (room and len(sentence) <= LONGEST_READ):
            continue
        if len(sentence) > LONGEST_READ:
            word = corpus.vocabulary[min(unseen.intersection(sentence))]
            raise InputError(
                f"{corpus.place(index)}: the shortest sequence with '{word}' has "
                f"{len(sentence):,} tokens, and evolution learns from those of {LONGEST_READ} or "
                "fewer. Add shorter ones, or use 'syntagma learn'."
            )
        read[index] = True
        unseen -= set(sentence)
        wanted -= corpus.weights[index]
        new = {sentence[i:j] for j in range(len(sentence) + 1) for i in range(j)} - substrings
        substrings |= new
        splits += sum(len(substring) - 1 for substring in new)
    return read


def index_sample(corpus: Corpus, read: Bools, words: tuple[str, ...]) -> Substrings:
    """The sentences to be read, and a row of "any word" for each length among the others."""
    codes = np.array([words.index(word) if word in words else -1 for word in corpus.vocabulary])
    unread = np.bincount(corpus.lengths[~read], corpus.weights[~read])[: LONGEST_UNREAD + 1]
    lengths = np.flatnonzero(unread)
    sentences = [codes[corpus[index]] for index in np.flatnonzero(read).tolist()]
    sentences += [np.full(length, len(words)) for length in lengths]
    counts = np.concatenate([corpus.weights[read], unread[lengths]], dtype=np.float64)
    return index_substrings(sentences, counts, len(words))


def empirical_bits(substrings: Substrings) -> float:
    """K, the numerator of fitness: the sample's length under its own distribution."""
    counts = substrings.sentence_counts
    return float(counts @ np.log2(counts.sum() / counts))
