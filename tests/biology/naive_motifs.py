"""Slow, obvious versions of the motif kernels."""

import itertools
from collections import Counter

import numpy as np
from planting import reverse_complement


def sites(sequences, word, mismatches=0):
    """(sequence, start) of every match on either strand."""
    return [
        (i, start)
        for i, sequence in enumerate(sequences)
        for start in range(len(sequence) - len(word) + 1)
        if "N" not in (window := sequence[start : start + len(word)])
        and any(
            sum(a != b for a, b in zip(window, reading)) <= mismatches
            for reading in (word, reverse_complement(word))
        )
    ]


def words(sequences, length):
    windows = (s[i : i + length] for s in sequences for i in range(len(s) - length + 1))
    return Counter(window for window in windows if "N" not in window)


def maximal_repeats(sequences, length):
    counts, longer = words(sequences, length), words(sequences, length + 1)
    return {
        word: count
        for word, count in counts.items()
        if count > 1 and all(longer[word + b] < count > longer[b + word] for b in "ACGT")
    }


def probability(word, chain):
    order, total = len(chain) - 1, 1.0
    for n, letter in enumerate(word):
        context = sum(code * 4**back for back, code in enumerate(word[max(n - order, 0) : n][::-1]))
        total *= np.exp(chain[min(n, order), context, letter])
    return total


def pair_sum(closeness, members):
    return sum(int(closeness[a, b]) for a, b in itertools.combinations(members, 2))
