"""The ways in which tags derive a sentence's words, directly or through a word class."""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.ragged import offsets_of, positions
from syntagma.chart.latent.shape import LEFT, PARENT, Layers
from syntagma.chart.requests import Sentences


class Taggings(NamedTuple):
    length: int
    words: Longs  # places in the sentence
    tags: Ints  # nonterminals
    probabilities: Floats
    links: Longs  # the rule from the tag to a word class, or -1
    rules: Longs  # the rule that writes the word


class Tagger:
    def __init__(self, layers: Layers, n_terminals: int) -> None:
        self.layers = layers
        parents, children = layers.sides[PARENT], layers.sides[LEFT]
        self.lexical, self.by_word = _grouped(
            layers.lexical, ~children[layers.lexical], n_terminals
        )
        # A word's nonterminal leads to the tags that link to it, or to itself if it is a tag.
        tags = np.flatnonzero(layers.categories >= layers.n_phrases)
        below = np.append(children[layers.links], tags)
        order, self.by_owner = _grouped(np.arange(len(below)), below, len(layers.names))
        self.tags = np.append(parents[layers.links], tags)[order].astype(np.int32)
        self.links = np.append(layers.links, np.full(len(tags), -1))[order]
        self.shares = np.where(self.links < 0, 1.0, layers.probabilities[self.links])

    def taggings(self, text: Sentences, index: int) -> Taggings:
        tokens = text.tokens[text.starts[index] : text.ends[index]]
        matches, words = _rows(text.match_offsets, tokens)
        places, terminals = _rows(self.by_word, text.matches[matches])
        ways, owners = _rows(self.by_owner, self.layers.sides[PARENT, self.lexical[places]])
        rules = self.lexical[places][owners]
        probabilities = self.layers.probabilities[rules] * self.shares[ways]
        words = words[terminals][owners]
        return Taggings(len(tokens), words, self.tags[ways], probabilities, self.links[ways], rules)


def _grouped(items: Longs, keys: Ints, count: int) -> tuple[Longs, Longs]:
    return items[np.argsort(keys, kind="stable")], offsets_of(np.bincount(keys, minlength=count))


def _rows(offsets: Longs, rows: Ints) -> tuple[Longs, Longs]:
    """The places in some rows of a ragged array, and which of `rows` each came from."""
    firsts, ends = offsets[rows], offsets[rows + 1]
    return positions(firsts, ends), np.repeat(np.arange(len(rows)), ends - firsts)
