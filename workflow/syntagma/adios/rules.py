"""A model as a stochastic context-free grammar."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from syntagma.adios.model import Model
from syntagma.grammar import Grammar, Production, Symbol, Terminal

# Added to the count of each member of a class, since a member may be admitted and never used.
_PSEUDOCOUNT = 0.5


def to_grammar(model: Model) -> Grammar:
    """S derives each final path, a pattern its parts and a class each member, by their counts."""
    return Grammar.from_productions(_productions(model), "S")


def _productions(model: Model) -> Iterator[Production]:
    names = [model.name(vertex) for vertex in range(model.words, model.words + len(model.units))]
    symbols: list[Symbol] = [*map(Terminal, model.corpus.vocabulary), *names]
    vertices, offsets = model.vertices.tolist(), model.offsets.tolist()
    paths = Counter(tuple(vertices[start:end]) for start, end in pairwise(offsets))
    for path, count in paths.most_common():
        yield Production("S", tuple([symbols[vertex] for vertex in path]), count)
    for name, unit in zip(names, model.units):
        if unit.kind == "P":
            yield Production(name, tuple([symbols[part] for part in unit.parts]))
        else:
            for member, uses in zip(unit.parts, unit.uses):
                yield Production(name, (symbols[member],), uses + _PSEUDOCOUNT)
