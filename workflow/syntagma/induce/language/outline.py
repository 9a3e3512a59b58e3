"""What a person wants to see of a language grammar: its classes, main phrases and some trees."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from syntagma import chart
from syntagma.base.arrays import Floats
from syntagma.corpus import Corpus
from syntagma.corpus.tree import Tree
from syntagma.grammar import Grammar

WORDS_OF_A_CLASS = 8
SAMPLE = 2000  # sentences, from which the shares are counted
TREE_LENGTHS = (6, 9, 12)


class Entry(NamedTuple):
    name: str
    share: float  # of the words, or of the brackets
    examples: list[str]


class Example(NamedTuple):
    """`confidence[start, end]` is the probability that the grammar brackets those tokens."""

    tree: Tree
    confidence: Floats

    def bracketed(self) -> str:
        """As in `[P1:0.97 the dog] barked`."""
        words = self.tree.leaves()
        for node, start, end in self.tree.spans():
            if end - start > 1 and node is not self.tree:
                words[start] = f"[{node.label}:{self.confidence[start, end]:.2f} {words[start]}"
                words[end - 1] += "]"
        return " ".join(words)


class Outline(NamedTuple):
    """Classes and phrases, commonest first."""

    classes: list[Entry]
    phrases: list[Entry]
    examples: list[Example]


def outline_of(grammar: Grammar, corpus: Corpus, seed: int = 0) -> Outline:
    usable = np.flatnonzero((corpus.lengths > 0) & (corpus.lengths <= 60))
    sample = corpus.take(np.random.default_rng(seed).permutation(usable)[:SAMPLE])
    counts = chart.expected_counts(grammar, sample).productions
    uses = np.bincount(grammar.lhs, counts, len(grammar.nonterminals))
    members: dict[int, list[str]] = defaultdict(list)
    firsts = grammar.symbols[grammar.offsets[:-1]]
    for rule in np.flatnonzero(firsts < 0).tolist():
        members[int(grammar.lhs[rule])].append(grammar.terminals[~firsts[rule]])
    yields = {
        number: grammar.notes[name].removeprefix("as in ").split(" | ")
        for number, name in enumerate(grammar.nonterminals)
        if name in grammar.notes and grammar.labels.get(name, name)
    }

    def entries(examples: dict[int, list[str]]) -> list[Entry]:
        total = max(uses[list(examples)].sum(), 1e-9)
        return [
            Entry(grammar.nonterminals[k], uses[k] / total, examples[k][:WORDS_OF_A_CLASS])
            for k in sorted(examples, key=lambda k: -uses[k])
        ]

    nearest = [np.abs(sample.lengths - n).argmin() for n in TREE_LENGTHS if len(sample)]
    return Outline(
        entries(members), entries(yields), _examples(grammar, sample.take(np.unique(nearest)))
    )


def _examples(grammar: Grammar, sentences: Corpus) -> list[Example]:
    is_shown = np.array([bool(grammar.labels.get(name, name)) for name in grammar.nonterminals])
    is_shown[grammar.start] = False
    examples = []
    for tree, found in zip(
        chart.accurate_trees(grammar, sentences), chart.span_posteriors(grammar, sentences)
    ):
        if tree and found:
            shown = found.constituents.take(is_shown[found.constituents.nonterminals])
            confidence = np.zeros_like(found.spans)
            np.add.at(confidence, (shown.starts, shown.ends), shown.uses)
            examples.append(Example(tree, confidence))
    return sorted(examples, key=lambda example: len(example.confidence))
