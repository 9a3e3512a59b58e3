"""Tables that show a learned grammar at work, for the report's pictures."""

import json

import numpy as np
import pandas as pd

from syntagma import chart
from syntagma.corpus import Corpus
from syntagma.corpus.tree import Tree
from syntagma.grammar import Grammar

_LONGEST_DRAWN = 30
_CANDIDATES = 10


def parse_table(grammar: Grammar, training: Corpus) -> dict[str, pd.DataFrame]:
    """The table "parse" has the nodes of one training sequence's best tree, in preorder."""
    short = training.take((training.lengths > 0) & (training.lengths <= _LONGEST_DRAWN)).distinct()
    middling = np.argsort(short.lengths, kind="stable")[len(short) // 2 :][:_CANDIDATES]
    parses = chart.viterbi(grammar, short.take(middling), hide=True)
    tree = next((tree for tree, _ in parses if tree), None)
    if tree is None:
        return {}
    rows, depth = [], 0
    for node in tree.walk():
        if node is None:
            depth -= 1
        elif isinstance(node, Tree):
            rows.append((node.label, False, depth))
            depth += 1
        else:
            rows.append((node, True, depth))
    return {"parse": pd.DataFrame(rows, columns=["label", "is_word", "depth"])}


def production_table(grammar: Grammar) -> pd.DataFrame:
    """A right-hand side is a JSON list, with each word in a list of its own."""
    rows = [(lhs, json.dumps(rhs, ensure_ascii=False), p) for lhs, rhs, p in grammar.productions]
    return pd.DataFrame(rows, columns=["lhs", "rhs", "probability"])
