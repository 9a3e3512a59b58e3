"""A learned grammar's trees against a treebank's, where an experiment's corpus or test is one."""

import numpy as np

from syntagma.base.errors import InputError, warn
from syntagma.base.seeds import derive
from syntagma.chart.reading import best_trees
from syntagma.corpus import Corpus
from syntagma.evaluate.brackets import compare_trees
from syntagma.experiments.stages.scoring.split_data import SplitData
from syntagma.grammar import Grammar
from syntagma.grammar.new_words import is_punctuation

LONGEST = 40  # words, punctuation aside
TRAINING_SAMPLE = 3000  # sentences
BRACKETS_NOTE = (
    "Precision, recall and F1 compare the unlabelled brackets of the grammar's trees with the "
    f"treebank's, on held-out sentences of up to {LONGEST} words, as means over sentences. "
    "Punctuation, single words and the whole sentence do not count. Training F1 is the same on up "
    f"to {TRAINING_SAMPLE:,} training sentences, whose trees the learner did not see either. A "
    "language grammar gives its trees of highest expected accuracy, and any other its likeliest."
)
_F1S = ("f1", "left_branching_f1", "right_branching_f1")


def bracket_metrics(data: SplitData, grammar: Grammar) -> dict[str, float]:
    """Empty against a teacher, whose own precision and recall have these names."""
    metrics: dict[str, float] = {}
    if data.teacher is not None:
        return metrics
    if data.test is not None and data.test.trees and (scores := _scores(grammar, data.test)):
        metrics |= {name: scores[name] for name in ("precision", "recall", *_F1S)}
    if data.training.trees:
        order = np.random.default_rng(derive(data.seed, "trees")).permutation(len(data.training))
        if scores := _scores(grammar, data.training.take(order), TRAINING_SAMPLE):
            metrics |= {f"training_{name}": scores[name] for name in _F1S}
    return metrics


def _scores(grammar: Grammar, gold: Corpus, most: int | None = None) -> dict[str, float]:
    is_word = np.array([not is_punctuation(word) for word in gold.vocabulary])
    words = np.bincount(gold.owners, is_word[gold.tokens], len(gold))
    short = gold.take(np.flatnonzero(words <= LONGEST)[:most])
    trees = list(best_trees(grammar, short, posterior=grammar.extras.get("kind") == "language"))
    try:
        return compare_trees(short, trees)
    except InputError:
        warn(f"{gold.source}: no sentence of up to {LONGEST} words has a bracket to score.")
        return {}
