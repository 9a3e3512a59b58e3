"""Slow, obvious versions of the genetic algorithm's kernels."""

import math
from collections import defaultdict


def decode(block, gate_bits):
    bits = format(block, f"0{gate_bits + 7}b")
    return int(bits[gate_bits:], 2) if set(bits[:gate_bits]) == {"1"} else 0


def corpus_bits(weights, sentences, counts):
    """A plain inside loop over the open rules, for sentences of word numbers."""
    k = len(weights[0])
    totals = [sum(column) for column in zip(*weights)]
    binary, lexical = [], defaultdict(list)
    for row, by_parent in enumerate(weights):
        for parent, weight in enumerate(by_parent):
            if weight and row < k * k:
                binary.append((parent, row // k, row % k, weight / totals[parent]))
            elif weight:
                lexical[row - k * k].append((parent, weight / totals[parent]))

    bits = 0.0
    for sentence, count in zip(sentences, counts):
        n = len(sentence)
        inside = [[[0.0] * k for _ in range(n + 1)] for _ in range(n)]
        for i, word in enumerate(sentence):
            for parent, probability in lexical[word]:
                inside[i][i + 1][parent] = probability
        for length in range(2, n + 1):
            for i in range(n - length + 1):
                cell = inside[i][i + length]
                for split in range(i + 1, i + length):
                    left, right = inside[i][split], inside[split][i + length]
                    for parent, b, c, probability in binary:
                        cell[parent] += probability * left[b] * right[c]
        whole = inside[0][n][0]
        bits += count * (-math.log2(whole) if whole else 64 + 16 * n)
    return bits
