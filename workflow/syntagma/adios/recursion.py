"""Recursion found after learning, by matching patterns (Solan 2006, section 3.2 and Figure 4.7).

Units are built from older units, so a model has no cycle. The thesis does not say how to add one;
these two matches are ours.
"""

from collections.abc import Iterator
from typing import NamedTuple

from syntagma.adios.model import Model

SENTENCE = -1  # stands for the start symbol, the class of all final paths


class Loop(NamedTuple):
    """One more way to rewrite a pattern."""

    vertex: int
    parts: tuple[int, ...]


def find_loops(model: Model) -> list[Loop]:
    return list(dict.fromkeys([*_nestings(model), *_repetitions(model)]))


def _nestings(model: Model) -> Iterator[Loop]:
    """A class may replace a like class inside one of its own members.

    It is like the inner class if it holds a share omega of that class's members.
    """
    whole = {path[0] for path in model.distinct_paths if len(path) == 1}
    outers = {SENTENCE: whole} | {vertex: set(model.unit(vertex).parts) for vertex in model.classes}
    for outer, members in outers.items():
        for pattern in sorted(member for member in members if member >= model.words):
            parts = model.unit(pattern).parts
            for index, part in enumerate(parts):
                if model.kind(part) == "E":
                    inner = model.unit(part).parts
                    if len(members.intersection(inner)) / len(inner) >= model.settings.omega:
                        yield Loop(pattern, (*parts[:index], outer, *parts[index + 1 :]))


def _repetitions(model: Model) -> Iterator[Loop]:
    """A pattern may repeat if it is seen once and twice over between the same two neighbours."""
    sequences = [(None, *path, None) for path in model.distinct_paths]
    sequences += [model.unit(pattern).parts for pattern in model.patterns]
    once = {tuple(s[i : i + 3]) for s in sequences for i in range(len(s) - 2)}
    twice = dict.fromkeys(
        s[i + 1]
        for s in sequences
        for i in range(len(s) - 3)
        if s[i + 1] == s[i + 2] and (s[i], s[i + 1], s[i + 3]) in once
    )
    for vertex in twice:
        if vertex is not None and model.kind(vertex) == "P":
            yield Loop(vertex, (*model.unit(vertex).parts, vertex))
