"""A model as tables: its units, its rewritten corpus, a pattern's tree and a path's matrix."""

import math
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
import pandas as pd

from syntagma.adios.matrix import PathMatrix, path_matrix
from syntagma.adios.model import Model
from syntagma.corpus import Corpus
from syntagma.grammar import Terminal

_UNIT_COLUMNS = [
    "unit",
    "parts",
    "count",
    "on_paths",
    "log10_p",
    "seen",
    "derivations",
    "generalisation_factor",
    "example",
]
_SHOWN_MEMBERS = 6
_MOST_LEAVES = 48
_MATRIX_LENGTH = 60


def _symbols(model: Model) -> list[str]:
    """Words are quoted as in a grammar file, so that the word P7 is not taken for the pattern."""
    units = range(model.words, model.words + len(model.units))
    return [*(str(Terminal(word)) for word in model.corpus.vocabulary), *map(model.name, units)]


def _derivations(model: Model) -> list[float]:
    """How many ways each vertex has to become words."""
    totals = [1.0] * model.words
    for unit in model.units:
        parts = [totals[part] for part in unit.parts]
        totals.append(math.prod(parts) if unit.kind == "P" else sum(parts))
    return totals


def _seen(model: Model, pattern: int) -> int:
    """How many different strings of the corpus a pattern covers."""
    unit, tokens = model.unit(pattern), model.corpus.tokens
    return len({tokens[a:b].tobytes() for a, b in zip(unit.starts.tolist(), unit.ends.tolist())})


def unit_table(model: Model) -> pd.DataFrame:
    """A row for each pattern and class. The generalisation factor is that of Figure 3.7."""
    symbols, derivations = _symbols(model), _derivations(model)
    on_paths, space = Counter(model.vertices.tolist()), " " if model.corpus.kind == "words" else ""
    rows = []
    for vertex, unit in enumerate(model.units, model.words):
        row = {
            "unit": symbols[vertex],
            "parts": (" " if unit.kind == "P" else " | ").join(symbols[p] for p in unit.parts),
            "count": unit.count,
            "on_paths": on_paths[vertex],
            "derivations": derivations[vertex],
        }
        if unit.kind == "P":
            row["log10_p"], row["seen"] = unit.log_p / math.log(10), (seen := _seen(model, vertex))
            row["generalisation_factor"] = seen / derivations[vertex]
            row["example"] = space.join(model.corpus.vocabulary[t] for t in model.spell(vertex))
        rows.append(row)
    return pd.DataFrame(rows, columns=_UNIT_COLUMNS)


def path_table(model: Model) -> pd.DataFrame:
    """The corpus rewritten in root patterns."""
    symbols = _symbols(model)
    names = [symbols[vertex] for vertex in model.vertices.tolist()]
    paths = [" ".join(names[start:end]) for start, end in pairwise(model.offsets.tolist())]
    return pd.DataFrame({"id": model.corpus.ids, "path": paths})


def _shown(model: Model, vertex: int) -> Iterable[int]:
    """A pattern's parts, or a class's most used members."""
    unit = model.unit(vertex)
    if unit.kind == "P":
        return unit.parts
    return [
        unit.parts[i] for i in np.argsort(np.negative(unit.uses), kind="stable")[:_SHOWN_MEMBERS]
    ]


def showcase(model: Model, n: int = 1) -> list[int]:
    """The `n` patterns that cover most of the corpus, of those whose trees fit on a page."""
    leaves = [1] * model.words
    for vertex in range(model.words, model.words + len(model.units)):
        leaves.append(sum(leaves[part] for part in _shown(model, vertex)))

    def merit(pattern: int) -> tuple[int, int]:
        unit = model.unit(pattern)
        covered = int((unit.ends - unit.starts).sum())
        return max(leaves[pattern], _MOST_LEAVES), -covered * leaves[pattern]

    return sorted(model.patterns, key=merit)[:n]


def tree_table(model: Model, pattern: int) -> pd.DataFrame:
    """A pattern's tree in preorder: each node's label, kind and depth, and a pattern's factor."""
    derivations, rows = _derivations(model), []
    stack: list[tuple[int | str, int]] = [(pattern, 0)]
    while stack:
        vertex, depth = stack.pop()
        if isinstance(vertex, str):
            rows.append((vertex, "more", depth, ""))
            continue
        kind = model.kind(vertex)
        factor = f"{_seen(model, vertex):,}/{derivations[vertex]:,.7g}" if kind == "P" else ""
        rows.append((model.name(vertex), kind, depth, factor))
        if kind == "E" and (hidden := len(model.unit(vertex).parts) - _SHOWN_MEMBERS) > 0:
            stack.append((f"and {hidden:,} more", depth + 1))
        if kind != "T":
            stack += [(part, depth + 1) for part in _shown(model, vertex)][::-1]
    return pd.DataFrame(rows, columns=["label", "kind", "depth", "factor"])


def matrix_table(matrix: PathMatrix) -> pd.DataFrame:
    """A row for each cell of M. `token` is the vertex whose probability the cell holds."""
    rows, columns = np.indices(matrix.counts.shape).reshape(2, -1)
    return pd.DataFrame(
        {
            "row": rows,
            "column": columns,
            "token": np.array(matrix.words, object)[rows],
            "paths": matrix.counts.ravel(),
            "probability": matrix.probabilities.ravel(),
            "ratio": matrix.ratios.ravel(),
        }
    )


def example_matrix(corpus: Corpus) -> pd.DataFrame:
    """The matrix of the start of the first sequence that is of at least the mean length."""
    index = int(np.argmax(corpus.lengths >= corpus.lengths.mean()))
    return matrix_table(path_matrix(corpus, index, _MATRIX_LENGTH))
