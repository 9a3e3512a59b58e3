"""A bigram model of words, and a blocked Gibbs sampler of the word boundaries under it.

    P(w | v) = (c(v, w) - d + (s + d * followers(v)) * P(w)) / (c(v) + s)
    P(w)     = (leaders(w) - d' + (s' + d' * types) * spelling(w)) / (pairs + s')

This is a hierarchical Pitman-Yor model with one table for each kind, that is Kneser-Ney smoothing
with a strength. The text is one stream of letters; a line break is a word of one letter.
"""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.base.jit import inline_kernel, kernel
from syntagma.base.records import Records

LONGEST_WORD = 24
BLOCK = 48
SPAN = BLOCK + LONGEST_WORD
HOPELESS = -200.0  # A revision that has lost so many nats part way is given up.
ADD, REMOVE = np.int64(1), np.int64(-1)
FIRST, SECOND, INNER, STOP_FIRST, STOP = range(5)


class Table(NamedTuple):
    """A hash table from pairs of integers to integers; a key of 0 marks a free slot."""

    keys: Longs
    values: Ints


class WordTable(NamedTuple):
    """Words are nodes of a trie."""

    trie: Table
    bigrams: Table
    counts: Records  # by word: its `uses`, and its different `followers` and `leaders`
    totals: Records  # the `nodes` and bigram `slots` taken; the word `types` and `pairs` in use


class Stream(NamedTuple):
    """Letter 0 breaks lines. `spelling[trigrams[i]]` holds the factors FIRST to STOP of letter i.

    Each letter's probability is multiplied by its `scale`, which keeps products within range.
    """

    letters: Ints
    trigrams: Ints
    spelling: Floats
    scale: Floats


class Prior(NamedTuple):
    bigram_discount: float
    bigram_strength: float
    word_discount: float
    word_strength: float


class WordLattice(NamedTuple):
    """By [end, length]: the word (0 if new), its unigram probability, its forward probability."""

    words: Ints
    unigram: Floats
    forward: Floats


@inline_kernel
def find(table: Table, first: int, second: int) -> tuple[int, int]:
    """The slot of a pair, and its key."""
    key = ((np.int64(first) << 32) | second) + 1
    mask = len(table.keys) - 1
    slot = np.int64((np.uint64(key) * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(33)) & mask
    while table.keys[slot] != key and table.keys[slot] != 0:
        slot = (slot + 1) & mask
    return slot, key  # type: ignore[return-value]


@kernel
def enter(lexicon: WordTable, letters: Ints, start: int, end: int) -> int:
    """The node of a word, made if need be."""
    node = 0
    for position in range(start, end):
        slot, key = find(lexicon.trie, node, letters[position])
        if lexicon.trie.keys[slot] == 0:
            lexicon.totals.nodes += 1
            lexicon.trie.keys[slot] = key
            lexicon.trie.values[slot] = lexicon.totals.nodes
        node = lexicon.trie.values[slot]
    return node


@kernel
def spell(stream: Stream, start: int, end: int) -> float:
    """The probability of spelling a new word."""
    probability = stream.spelling[stream.trigrams[end - 1], STOP if end - start > 1 else STOP_FIRST]
    for position in range(start, end):
        probability *= stream.spelling[stream.trigrams[position], min(position - start, INNER)]
    return probability


@kernel
def count_words(
    lexicon: WordTable,
    stream: Stream,
    prior: Prior,
    cuts: Bools,
    start: int,
    end: int,
    sign: np.int64,
) -> tuple[int, int, float]:
    """Add or remove the bigrams that touch a block.

    Returns the words before and after it, and the change in the text's log probability.
    """
    counts, totals, bigrams = lexicon.counts, lexicon.totals, lexicon.bigrams
    left = start - 1
    while not cuts[left]:
        left -= 1
    before = previous = enter(lexicon, stream.letters, left, start)
    own, change = 1 if sign == REMOVE else 0, 0.0  # A bigram is no evidence for itself.
    while start <= end:
        right = start + 1
        while not cuts[right]:
            right += 1
        word = enter(lexicon, stream.letters, start, right)
        slot, key = find(bigrams, previous, word)
        factor = bigrams.values[slot] - own - prior.bigram_discount
        if factor < 0:
            factor = counts[word].leaders - own - prior.word_discount
            if factor < 0:
                factor = prior.word_strength + prior.word_discount * (totals.types - own)
                factor *= spell(stream, start, right)
                totals.types += sign
            followers = counts[previous].followers - own
            factor *= prior.bigram_strength + prior.bigram_discount * followers
            factor /= totals.pairs - own + prior.word_strength
            totals.pairs += sign
            counts[previous].followers += sign
            counts[word].leaders += sign
        change += sign * np.log(factor / (counts[previous].uses - own + prior.bigram_strength))
        counts[previous].uses += sign
        if not bigrams.keys[slot]:
            totals.slots += 1
        bigrams.keys[slot] = key
        bigrams.values[slot] += sign
        previous, start = word, right
    return before, previous, change


@kernel
def fill_lattice(
    lexicon: WordTable,
    stream: Stream,
    prior: Prior,
    lattice: WordLattice,
    block: tuple[int, int, int],
) -> None:
    """Forward probabilities of a block, given as its start, its end and the word before it."""
    start, end, before = block
    counts, trie, bigrams = lexicon.counts, lexicon.trie, lexicon.bigrams
    words, unigrams, forward = lattice
    total = lexicon.totals.pairs + prior.word_strength
    novel = (prior.word_strength + prior.word_discount * lexicon.totals.types) / total
    leaders, weights = np.empty(LONGEST_WORD, dtype=np.int32), np.empty(LONGEST_WORD)
    words[0, 1], forward[0, 1] = before, 1.0
    for here in range(end - start):
        backoff, known = 0.0, 0
        for length in range(1, min(max(here, 1), LONGEST_WORD) + 1):
            word = words[here, length]
            if counts[word].uses:
                weight = forward[here, length] / (counts[word].uses + prior.bigram_strength)
                spare = prior.bigram_strength + prior.bigram_discount * counts[word].followers
                backoff += weight * spare
                leaders[known], weights[known] = word, weight
                known += 1
            else:
                backoff += forward[here, length]
        word, spelt, scale = 0, novel, 1.0
        for length in range(1, min(end - start - here, LONGEST_WORD) + 1):
            position = start + here + length - 1
            trigram = stream.trigrams[position]
            spelt *= stream.spelling[trigram, min(length - 1, INNER)]
            scale *= stream.scale[trigram]
            unigram = spelt * stream.spelling[trigram, STOP if length > 1 else STOP_FIRST]
            if word or length == 1:
                word = trie.values[find(trie, word, stream.letters[position])[0]]
            seen = 0.0
            if counts[word].leaders:
                unigram += (counts[word].leaders - prior.word_discount) / total
                for leader in range(known):
                    count = bigrams.values[find(bigrams, leaders[leader], word)[0]]
                    if count:
                        seen += weights[leader] * (count - prior.bigram_discount)
            words[here + length, length] = word
            unigrams[here + length, length] = unigram
            forward[here + length, length] = (seen + backoff * unigram) * scale


@kernel
def sample_back(
    lexicon: WordTable, prior: Prior, lattice: WordLattice, after: int, cuts: Bools, draws: Floats
) -> None:
    """Draw a block's words from last to first; `cuts` and `draws` are the block's own."""
    counts, bigrams = lexicon.counts, lexicon.bigrams
    here = len(cuts)
    unigram = max(counts[after].leaders, 1) - prior.word_discount
    unigram /= lexicon.totals.pairs + prior.word_strength
    cumulative = np.zeros(LONGEST_WORD + 1)
    while here:
        longest = min(here, LONGEST_WORD)
        for length in range(1, longest + 1):
            word, probability = lattice.words[here, length], unigram
            if counts[word].uses:
                count = bigrams.values[find(bigrams, word, after)[0]]
                spare = prior.bigram_strength + prior.bigram_discount * counts[word].followers
                probability = max(count - prior.bigram_discount, 0.0) + spare * unigram
                probability /= counts[word].uses + prior.bigram_strength
            cumulative[length] = (
                cumulative[length - 1] + lattice.forward[here, length] * probability
            )
        length, draw = 1, draws[here - 1] * cumulative[longest]
        while length < longest and cumulative[length] <= draw:
            length += 1
        after, unigram = lattice.words[here, length], lattice.unigram[here, length]
        for position in range(here - length, here):
            cuts[position] = position == here - length
        here -= length


@inline_kernel
def crowded(lexicon: WordTable) -> bool:
    """Words and bigrams that fall out of use keep their slots, so the tables fill up."""
    nodes, slots = lexicon.totals.nodes, lexicon.totals.slots
    return 2 * nodes > len(lexicon.trie.keys) or 2 * slots > len(lexicon.bigrams.keys)


@kernel
def sweep(
    lexicon: WordTable, stream: Stream, prior: Prior, cuts: Bools, draws: Floats, start: int
) -> int:
    """Draw each block's words given all the others, from `start` on; returns where it stopped."""
    letters, shape = stream.letters, (SPAN + 1, LONGEST_WORD + 1)
    lattice = WordLattice(np.zeros(shape, dtype=np.int32), np.zeros(shape), np.zeros(shape))
    while start < len(letters) and not crowded(lexicon):
        end = start + 1
        reach = start + BLOCK // 2 + int(draws[start - 1] * (BLOCK // 2))
        while letters[end] != 0 and (end < reach or not cuts[end]):
            end += 1
        before, after, _ = count_words(lexicon, stream, prior, cuts, start, end, REMOVE)
        fill_lattice(lexicon, stream, prior, lattice, (start, end, before))
        sample_back(lexicon, prior, lattice, after, cuts[start:end], draws[start:end])
        count_words(lexicon, stream, prior, cuts, start, end, ADD)
        start = end if letters[end] else end + 1
    return start


@kernel
def flip(lexicon: WordTable, stream: Stream, prior: Prior, cuts: Bools, site: int) -> float:
    """Split a word at a site, or join the two that meet there; the change in log probability."""
    start, end = site - 1, site + 1
    while not cuts[start]:
        start -= 1
    while not cuts[end]:
        end += 1
    change = count_words(lexicon, stream, prior, cuts, start, end, REMOVE)[2]
    cuts[site] = not cuts[site]
    change += count_words(lexicon, stream, prior, cuts, start, end, ADD)[2]
    return change if end - start <= LONGEST_WORD else -np.inf


@kernel
def revise(
    lexicon: WordTable, stream: Stream, prior: Prior, cuts: Bools, sites: Longs, groups: Longs
) -> int:
    """Flip each group of sites together, and keep the change if the description gets shorter.

    Returns how many groups were tried.
    """
    for group in range(len(groups) - 1):
        change, entry = 0.0, groups[group]
        while entry < groups[group + 1] and change > HOPELESS and not crowded(lexicon):
            change += flip(lexicon, stream, prior, cuts, sites[entry])
            entry += 1
        if change <= 0 or entry < groups[group + 1]:
            for undone in range(entry - 1, groups[group] - 1, -1):
                flip(lexicon, stream, prior, cuts, sites[undone])
        if crowded(lexicon):
            return group + 1
    return len(groups) - 1
