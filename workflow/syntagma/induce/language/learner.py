"""A cohort of unlike learners, and one grammar distilled from the trees that they agree on.

`learn` is `merge(text, [train_learner(text, k, seed) for k in range(learners)], seed)`, where
`text` is `prepare(corpus)`. A learner's grammar may go through its file on the way.
"""

from collections.abc import Iterable
from itertools import takewhile
from threading import Event

import numpy as np

from syntagma.base.arrays import Longs
from syntagma.base.progress import progress
from syntagma.base.seeds import derive
from syntagma.base.threads import ordered_map
from syntagma.chart.factored.kernels import FactoredResults
from syntagma.chart.factored.sums import FactoredSums, batch_of
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar
from syntagma.induce.language.classes import classing_of
from syntagma.induce.language.consensus import consensus_trees
from syntagma.induce.language.consensus_kernels import EITHER, HIDDEN, SHOWN
from syntagma.induce.language.cues import Cue, SpanCue, articles
from syntagma.induce.language.prepared import LONGEST, Prepared, prepare, short_sample
from syntagma.induce.language.stepwise import batches, even_batches, fit
from syntagma.induce.language.writing import grammar_of, with_examples

__all__ = ["LEARNERS", "learn", "merge", "prepare", "train_learner"]

LEARNERS = 16
# Learners take these in turn. The last two of eight lean little: they find short phrases well.
CUES = (
    Cue(word=0.7, group=0.0, rarity=0.0, stranding=0.0, mean=0.56),
    Cue(word=0.5, group=0.0, rarity=0.5, stranding=0.0, mean=0.50),
    Cue(word=0.0, group=0.0, rarity=0.7, stranding=0.0, mean=0.56),
    Cue(word=0.0, group=0.7, rarity=0.0, stranding=0.0, mean=0.54),
    Cue(word=0.7, group=0.0, rarity=0.0, stranding=0.7, mean=0.48),
    Cue(word=0.3, group=0.0, rarity=0.0, stranding=0.0, mean=0.65),
    Cue(word=0.0, group=0.7, rarity=0.0, stranding=0.0, mean=0.75, steered=False),
    Cue(word=0.5, group=0.0, rarity=0.5, stranding=0.0, mean=0.75, steered=False),
)
LEARNER_PHRASES, LEARNER_CLASSES, LEARNER_BATCHES, LEARNER_WORDS = 32, 96, 600, 30
PHRASES, HIDDEN_PHRASES, CLASSES, BATCHES = 64, 16, 128, 1500
MOST_EXAMPLES = 30_000
SENTENCES_FOR_COMMENTS = 2000
WRONG_SORT = 0.007  # the weight of a hidden phrase where the tree has a bracket, and the reverse


def train_learner(text: Prepared, number: int, seed: int = 0) -> Grammar:
    """The learner of this number: its own classes, order of sentences, first weights and cue."""
    random = np.random.default_rng(derive(seed, "learner", number))
    classing = classing_of(text, LEARNER_CLASSES, derive(seed, "classes", number))
    numbers = text.within(LEARNER_WORDS)
    order = [
        numbers[batch] for batch in even_batches(text.lengths[numbers], LEARNER_BATCHES, random)
    ]
    sample = [text.rows(batch) for batch in order[:200]]
    cue = SpanCue(text, CUES[number % len(CUES)], classing.classes, sample)

    def expect(sums: FactoredSums, batch: Longs) -> FactoredResults:
        rows = text.rows(batch)
        weights = cue.weights(rows).astype(np.float32)
        found = sums.findings(len(batch), weights.size, slopes=True)
        sums.run(batch_of(classing.symbols[rows.units]), found, weights.ravel())
        cue.steer(rows, found.posteriors.reshape(weights.shape))
        return found

    counts = fit(classing, LEARNER_PHRASES, expect, order, random)
    return grammar_of(text, classing, counts, hidden=np.zeros(LEARNER_PHRASES, bool))


def merge(text: Prepared, grammars: Iterable[Grammar], seed: int = 0) -> Grammar:
    """A new grammar, fitted to the learners' consensus. Its hidden phrases make the flat parts."""
    random = np.random.default_rng(derive(seed, "merge"))
    classing = classing_of(text, CLASSES, derive(seed, "classes"))
    numbers = random.permutation(text.within(LONGEST))[:MOST_EXAMPLES]
    trees = consensus_trees(text, grammars, numbers, articles(text, classing.classes))
    for nodes in trees:
        nodes[nodes < 0] = ~classing.symbols[~nodes[nodes < 0]]
    hidden = np.arange(PHRASES) >= PHRASES - HIDDEN_PHRASES
    masks = np.ones((EITHER + 1, PHRASES), np.float32)
    masks[SHOWN, hidden] = masks[HIDDEN, ~hidden] = WRONG_SORT

    def expect(sums: FactoredSums, batch: Longs) -> FactoredResults:
        return sums.of_trees([trees[k] for k in batch], masks)

    counts = fit(classing, PHRASES, expect, batches(len(trees), BATCHES, random), random)
    grammar = grammar_of(text, classing, counts, hidden)
    sample = short_sample(text.corpus, LONGEST, SENTENCES_FOR_COMMENTS, random)
    return with_examples(grammar, sample)


def learn(
    corpus: Corpus, learners: int = LEARNERS, seed: int = 0, stop: Event | None = None
) -> Grammar:
    """On the configured threads, whose number does not change the result.

    Once `stop` is set, no more learners start.
    """
    text = prepare(corpus)
    numbers = takewhile(lambda number: not (number and stop and stop.is_set()), range(learners))
    cohort = ordered_map(lambda number: train_learner(text, number, seed), numbers)
    return merge(text, list(progress(cohort, "learners", learners)), seed)
