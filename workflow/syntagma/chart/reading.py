"""Each sequence's tree or structure, as `parse` shows it."""

from collections.abc import Iterator

import numpy as np

from syntagma.base.arrays import Ints
from syntagma.base.errors import advice, warn
from syntagma.chart.accuracy import accurate_structures, accurate_trees
from syntagma.chart.scoring import viterbi
from syntagma.chart.subsequences import Subsequences, best_subsequence
from syntagma.corpus import Corpus
from syntagma.corpus.tree import Tree
from syntagma.grammar import Grammar

FLANKED = "SEQUENCE"  # the label over a best part and its flanks


def best_trees(
    grammar: Grammar, corpus: Corpus, posterior: bool, local: bool = False, hide: bool = True
) -> Iterator[Tree | None]:
    """The most probable trees, or with `posterior` the most accurate; None where there is none."""
    parts, best = _parts(grammar, corpus, local)
    if posterior:
        trees = accurate_trees(grammar, parts, hide)
    else:
        trees = (tree for tree, _ in viterbi(grammar, parts, hide))
    for index, tree in enumerate(trees):
        if best is None or tree is None:
            yield tree
        elif best.bits[index] == -np.inf:
            yield None
        else:
            words = corpus.sentence(index)
            yield Tree(FLANKED, (*words[: best.start[index]], tree, *words[best.end[index] :]))


def best_structures(
    grammar: Grammar, corpus: Corpus, posterior: bool, local: bool = False
) -> Iterator[str | None]:
    """As `best_trees`, in dot-brackets. Flanks are unpaired."""
    parts, best = _parts(grammar, corpus, local)
    if posterior:
        found = (None if p is None else dot_bracket(p) for p in accurate_structures(grammar, parts))
    else:
        found = (
            None if tree is None else tree.dot_bracket() for tree, _ in viterbi(grammar, parts)
        )
    for index, structure in enumerate(found):
        if best is None or structure is None:
            yield structure
        elif best.bits[index] == -np.inf:
            yield None
        else:
            yield ("." * int(best.start[index]) + structure).ljust(corpus.lengths[index], ".")


def dot_bracket(partners: Ints) -> str:
    own = np.arange(len(partners))
    return "".join(np.select([partners < 0, partners > own], [".", "("], ")"))


def _parts(grammar: Grammar, corpus: Corpus, local: bool) -> tuple[Corpus, Subsequences | None]:
    if local:
        best = best_subsequence(grammar, corpus)
        return corpus.slices(best.start, best.end), best
    if grammar.extras.get("local"):
        warn(
            "this grammar was fitted to the best part of each sequence, and is now parsing whole "
            f"ones.{advice('If they have flanks', 'local')}"
        )
    return corpus, None
