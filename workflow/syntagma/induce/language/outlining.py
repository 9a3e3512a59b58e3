"""Making the outline of a language grammar, from its parses of some training sentences."""

from collections import defaultdict

import numpy as np

from syntagma import chart
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar
from syntagma.grammar.new_words import folded
from syntagma.induce.language.outline import Entry, Example, Outline
from syntagma.induce.language.prepared import short_sample

WORDS_OF_A_CLASS = 8
SAMPLE = 2000  # sentences, from which the shares are counted
LONGEST_SAMPLED = 60  # tokens
TREE_LENGTHS = (6, 9, 12)


def outline_of(grammar: Grammar, corpus: Corpus, seed: int = 0) -> Outline:
    sample = short_sample(corpus, LONGEST_SAMPLED, SAMPLE, np.random.default_rng(seed))
    counts = chart.expected_counts(grammar, sample).productions
    uses = np.bincount(grammar.lhs, counts, len(grammar.nonterminals))
    members: dict[int, list[str]] = defaultdict(list)
    firsts = grammar.symbols[grammar.offsets[:-1]]
    for rule in np.flatnonzero(firsts < 0).tolist():
        members[int(grammar.lhs[rule])].append(grammar.terminals[~firsts[rule]])
    members = {k: _worth_showing(words, grammar.unknown or "<unk>") for k, words in members.items()}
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


def _worth_showing(words: list[str], unknown: str) -> list[str]:
    """One spelling of each word, and then the guesses for new words."""
    spellings: dict[str, str] = {}
    for word in words:
        spellings.setdefault(folded(word), word)
    return sorted(spellings.values(), key=lambda word: word.startswith(unknown))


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
            spans = [(start, end) for _, start, end in tree.spans()]
            examples.append(Example(tree, {span: float(confidence[span]) for span in spans}))
    return sorted(examples, key=lambda example: len(example.tree.leaves()))
