"""A model as a stochastic context-free grammar."""

from collections.abc import Iterator

from syntagma import chart
from syntagma.adios.model import Model
from syntagma.adios.recursion import find_loops
from syntagma.base.errors import warn
from syntagma.grammar import Grammar, Production, Symbol, Terminal

# The weight of what is admitted but was never used: a member of a class, or a loop.
_PSEUDOCOUNT = 0.5
_EM_ITERATIONS = 20


def to_grammar(model: Model) -> Grammar:
    """S derives each final path, a pattern its parts, and a class each of its members."""
    grammar = Grammar.from_productions(_productions(model), "S")
    if model.settings.probabilities == "counts":
        return grammar
    corpus = model.corpus.distinct()
    return chart.train(grammar, corpus, _EM_ITERATIONS, _PSEUDOCOUNT, quiet=True).grammar


def warn_if_patternless(model: Model) -> None:
    if model.units:
        return
    settings = model.settings
    warn(
        f"{model.corpus.source}: no pattern is significant, so the grammar only lists its "
        f"sentences. Give more sentences, or raise alpha (now {settings.alpha:g}) or eta (now "
        f"{settings.eta:g}) toward 1."
    )


def _productions(model: Model) -> Iterator[Production]:
    names = [model.name(vertex) for vertex in range(model.words, model.words + len(model.units))]
    # The start symbol comes last, where recursion.SENTENCE indexes it.
    symbols: list[Symbol] = [*map(Terminal, model.corpus.vocabulary), *names, "S"]

    def spelt(vertices: tuple[int, ...]) -> tuple[Symbol, ...]:
        return tuple([symbols[vertex] for vertex in vertices])

    for path, count in model.distinct_paths.most_common():
        yield Production("S", spelt(path), count)
    for name, unit in zip(names, model.units):
        if unit.kind == "P":
            yield Production(name, spelt(unit.parts), unit.count)
        else:
            for member, uses in zip(unit.parts, unit.uses):
                yield Production(name, (symbols[member],), uses + _PSEUDOCOUNT)
    for vertex, parts in find_loops(model) if model.settings.recursion else ():
        yield Production(model.name(vertex), spelt(parts), _PSEUDOCOUNT)
