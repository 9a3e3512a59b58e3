"""The chart engine: scores, trees, expected counts and best subsequences under any grammar."""

from syntagma.chart.scoring import Parse, accepts, count_parses, score, viterbi
from syntagma.chart.subsequences import BestSpans, Subsequences, best_spans, best_subsequence
from syntagma.chart.tables import inside, outside
from syntagma.chart.training import Counts, Training, expected_counts, train
from syntagma.chart.warming import warm_up

__all__ = [
    "BestSpans",
    "Counts",
    "Parse",
    "Subsequences",
    "Training",
    "accepts",
    "best_spans",
    "best_subsequence",
    "count_parses",
    "expected_counts",
    "inside",
    "outside",
    "score",
    "train",
    "viterbi",
    "warm_up",
]
