"""A genome scan the slow way: every substring of each strand is scored alone."""

import math

import numpy as np
from Bio.Seq import reverse_complement

from syntagma.chart import score
from syntagma.corpus import Corpus


def best_of_overlapping(spans):
    taken = []
    for start, end, bits in sorted(spans, key=lambda span: (-span[2], span[0])):
        if all(end <= other[0] or other[1] <= start for other in taken):
            taken.append((start, end, bits))
    return sorted(taken)


def scan(grammar, contigs, min_bits, max_length):
    """(contig, start, end, strand, bits) against a uniform background."""
    hits = []
    for name, text in contigs.items():
        for strand, bases in (("+", text.lower()), ("-", reverse_complement(text).lower())):
            spans = [
                span for span in _best_spans(grammar, bases, max_length) if span[2] >= min_bits
            ]
            if strand == "-":
                spans = [(len(text) - end, len(text) - start, bits) for start, end, bits in spans]
            hits += [
                (name, start, end, strand, bits) for start, end, bits in best_of_overlapping(spans)
            ]
    return sorted(hits)


def _best_spans(grammar, bases, max_length):
    places = [
        (start, end)
        for start in range(len(bases))
        for end in range(start + 1, min(len(bases), start + max_length) + 1)
    ]
    parts = [bases[start:end] for start, end in places]
    bits = score(grammar, Corpus.from_sentences(parts, kind="dna"))
    best = {}
    for (start, end), part, value in zip(places, parts, bits):
        odds = value + 2 * (len(part) - part.count("n"))
        if odds > best.get(start, (0, 0, -np.inf))[2]:
            best[start] = start, end, odds
    return best.values()


def markov_bits(background, text):
    """The log probability of plain bases under a table of second-order contexts."""
    codes = [4, 4, *("acgt".index(base) for base in text)]
    return sum(math.log2(background[5 * a + b, c]) for a, b, c in zip(codes, codes[1:], codes[2:]))
