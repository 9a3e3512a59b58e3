"""The chart engine: scores, trees, expected counts and best subsequences under any grammar."""

from syntagma.chart.accuracy import accurate_structures, accurate_trees
from syntagma.chart.guides import Guide
from syntagma.chart.posteriors import pair_posteriors, span_posteriors
from syntagma.chart.scoring import Parse, accepts, count_parses, score, viterbi
from syntagma.chart.subsequences import BestSpans, Subsequences, best_spans, best_subsequence
from syntagma.chart.tables import inside, outside
from syntagma.chart.training import Counts, Training, expected_counts, train
from syntagma.chart.warming import warm_up

__all__ = [
    "BestSpans",
    "Counts",
    "Guide",
    "Parse",
    "Subsequences",
    "Training",
    "accepts",
    "accurate_structures",
    "accurate_trees",
    "best_spans",
    "best_subsequence",
    "count_parses",
    "expected_counts",
    "inside",
    "outside",
    "pair_posteriors",
    "score",
    "span_posteriors",
    "train",
    "viterbi",
    "warm_up",
]
