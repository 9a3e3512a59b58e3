"""The trees that a cohort agrees on, as flat as its doubts and linguists' habits make them."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from syntagma.base.arrays import Bools, Floats, Ints, Longs
from syntagma.base.errors import InputError
from syntagma.base.threads import ordered_map
from syntagma.chart.accuracy_kernels import best_brackets
from syntagma.chart.encoding import encode
from syntagma.chart.factored.engine import FactoredEngine
from syntagma.chart.factored.shape import factored_shape
from syntagma.chart.factored.sums import FactoredSums, Matrices, batch_of, wide_spans
from syntagma.chart.rules import Rules
from syntagma.grammar import Grammar
from syntagma.induce.language.consensus_kernels import Nodes, nodes_of, roles_of
from syntagma.induce.language.prepared import Prepared, Rows, by_length

CROSSING = 0.2  # the weight of a span that holds a pause, for each end of it that is not at one
SURE = 0.35  # the mean posterior above which a bracket is shown
BARE = 20  # one sentence in so many is taught without its punctuation
CHUNK = 64  # sentences


def _sums_of(grammar: Grammar, text: Prepared, spellings: Ints) -> FactoredSums:
    """In single precision, with a symbol for each of `spellings`."""
    shape = factored_shape(Rules.of(grammar))
    if shape is None:
        raise InputError("only the language learner's grammars can be merged. Learn them again.")
    engine = FactoredEngine(shape, grammar.probabilities[grammar.probabilities > 0])
    matrices = engine.matrices(encode(grammar, text.corpus.take([])), spellings)[0]
    # A word's scale makes no difference to the posteriors.
    emissions = matrices.emissions / np.maximum(
        matrices.emissions.max(axis=1, keepdims=True), 1e-300
    )
    return FactoredSums(Matrices._make(m.astype(np.float32) for m in (*matrices[:2], emissions)))


def _loose_ends(rows: Rows) -> NDArray[np.int8]:
    """[row, span]: how many of its ends are not at a pause; 0 unless it holds one."""
    starts, ends = wide_spans(rows.units.shape[1])
    at = np.pad(rows.pauses, ((0, 0), (1, 1)), constant_values=True)
    before = at.cumsum(axis=1)
    loose = np.where(at, np.int8(0), np.int8(1))
    return np.where(before[:, ends - 1] > before[:, starts], loose[:, starts] + loose[:, ends], 0)


def mean_posteriors(
    text: Prepared, grammars: Iterable[Grammar], chunks: Sequence[Rows]
) -> list[Floats]:
    """For each chunk, [row, span]: the cohort's mean probability that a phrase covers it."""
    words = [text.corpus.tokens[rows.places] for rows in chunks]
    spellings = np.unique(np.concatenate([np.zeros(1, np.int32), *(w.ravel() for w in words)]))
    batches = [batch_of(spellings.searchsorted(rows)) for rows in words]
    penalties = (CROSSING ** np.arange(3.0)).astype(np.float32)
    loose = [_loose_ends(rows) for rows in chunks]
    totals = [np.zeros(ends.shape, np.float32) for ends in loose]
    count = 0
    for grammar in grammars:
        sums, count = _sums_of(grammar, text, spellings), count + 1

        def add(k: int, sums: FactoredSums = sums) -> None:
            found = sums.findings(len(totals[k]))._replace(posteriors=totals[k].ravel())
            sums.run(batches[k], found, penalties[loose[k]].ravel())

        list(ordered_map(add, range(len(chunks))))
    return [np.nan_to_num(total / count, copy=False) for total in totals]


def consensus_trees(
    text: Prepared, grammars: Iterable[Grammar], numbers: Longs, is_article: Bools
) -> list[Nodes]:
    """The trees of some sentences, shortest first, with units for leaves."""
    alike = by_length(text.lengths, numbers)
    chunks = [text.rows(same[k : k + CHUNK]) for same in alike for k in range(0, len(same), CHUNK)]
    found = []
    for rows, posteriors in zip(chunks, mean_posteriors(text, grammars, chunks)):
        length = rows.units.shape[1]
        starts, ends = wide_spans(length)
        gains = np.zeros((len(posteriors), length + 1, length + 1))
        shown = np.zeros(gains.shape, bool)
        gains[:, starts, ends] = posteriors
        follows_article = is_article[rows.units[:, starts - 1]] & (starts > 0)
        shown[:, starts, ends] = (posteriors > SURE) & ~follows_article
        for row, number in enumerate(rows.numbers.tolist()):
            tree = best_brackets(gains[row])
            found.append(_with_marks(text, number, rows.places[row], tree, shown[row]))
    return found


def _with_marks(text: Prepared, number: int, places: Longs, tree: Bools, shown: Bools) -> Nodes:
    """The tree with its punctuation put back, unless it is one in BARE or mostly marks."""
    first, last = text.token_edges[number].tolist()
    if number % BARE == BARE - 1 or last - first > 2 * len(places) + 2:
        tokens, places = text.corpus.tokens[places], np.arange(len(places))
    else:
        tokens, places = text.corpus.tokens[first:last], places - first
    roles = roles_of(tree, shown, places, len(tokens), text.heads_last)
    return nodes_of(roles, text.units.of_spelling[tokens])
