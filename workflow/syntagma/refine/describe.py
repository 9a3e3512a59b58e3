"""Each step in words: bases, pairs and bulges for RNA, and the productions themselves otherwise."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Longs
from syntagma.corpus.matching import is_nucleotide_alphabet
from syntagma.grammar import Grammar, Symbol, Terminal
from syntagma.refine.moves import Expansion, Merger

_PAIRS = {"AU", "UA", "CG", "GC", "AT", "TA"}
_WOBBLES = {"GU", "UG", "GT", "TG"}


class Step(NamedTuple):
    """A row of the table of steps."""

    move: str
    nonterminal: str = ""
    context: str = ""
    place: str = ""
    score: float | None = None
    uses: float | None = None
    difference: str = ""


def describe_expansion(grammar: Grammar, expansion: Expansion, copy: str) -> Step:
    contexts = expansion.contexts
    more = f" and {len(contexts) - 1} more" if len(contexts) > 1 else ""
    return Step(
        "expand",
        copy,
        _marked(grammar, int(contexts[0])) + more,
        _place(grammar, contexts),
        round(float(expansion.score), 3),
        round(float(expansion.observed.sum()), 1),
        _difference(grammar, expansion),
    )


def describe_merger(grammar: Grammar, merger: Merger) -> Step:
    kept, dropped = (grammar.nonterminals[index] for index in (merger.kept, merger.dropped))
    return Step(
        "merge",
        kept,
        place=f"wherever {dropped} was",
        score=round(merger.score, 3),
        uses=round(float(merger.uses), 1),
        difference=f"{dropped} behaved like {kept}",
    )


def _marked(grammar: Grammar, context: int) -> str:
    index = grammar.owners[context]
    lhs, rhs, _ = grammar.productions[index]
    position = context - grammar.offsets[index]
    return f"{lhs} -> " + " ".join(f"[{s}]" if i == position else str(s) for i, s in enumerate(rhs))


def _place(grammar: Grammar, contexts: Longs) -> str:
    index = grammar.owners[contexts[0]]
    lhs, rhs, _ = grammar.productions[index]
    position = contexts[0] - grammar.offsets[index]
    if len(contexts) > 1:
        return f"{rhs[position]} at {len(contexts)} places in {lhs}"
    if is_nucleotide_alphabet(grammar.terminals) and (bases := _bases(rhs)):
        return f"{'inside' if len(rhs) == 3 else 'next to'} the {bases} of {lhs}"
    return f"position {position + 1} of {len(rhs)} in {lhs}"


def _bases(rhs: tuple[Symbol, ...]) -> str | None:
    """What a biologist calls the bases that a production adds, if it has a usual shape."""
    shape = "".join("t" if isinstance(symbol, Terminal) else "N" for symbol in rhs)
    bases = "".join(symbol.word for symbol in rhs if isinstance(symbol, Terminal)).upper()
    if shape == "tNt":
        kind = "pair" if bases in _PAIRS else "wobble" if bases in _WOBBLES else "mismatch"
        return f"{bases[0]}-{bases[1]} {kind}"
    if shape in ("tN", "Nt"):
        return f"unpaired {5 if shape == 'tN' else 3}' {bases}"
    return bases if bases and "N" not in shape else None


def _difference(grammar: Grammar, expansion: Expansion, shown: int = 3) -> str:
    """The outcomes whose shares in the contexts differ most from those in all the others."""
    if min(expansion.observed.sum(), expansion.rest.sum()) < 0.05:
        return "too rarely used to tell"
    is_rna = is_nucleotide_alphabet(grammar.terminals)
    shares = np.stack([part / part.sum() for part in (expansion.observed, expansion.rest)], axis=1)
    outcomes: dict[str, Floats] = defaultdict(lambda: np.zeros(2))
    for index, pair in zip(expansion.productions, shares):
        rhs = grammar.productions[index].rhs
        if is_rna and (bases := _bases(rhs)):
            names = [bases, *(f"then {symbol}" for symbol in rhs if isinstance(symbol, str))]
        else:
            names = [" ".join(map(str, rhs)) or "nothing"]
        for name in names:
            outcomes[name] += pair
    largest = sorted(outcomes.items(), key=lambda outcome: -round(np.ptp(outcome[1]), 6))[:shown]
    shares_text = "; ".join(
        f"{name} {here:.0%} against {rest:.0%}" for name, (here, rest) in largest
    )
    here, rest = expansion.observed.sum(), expansion.rest.sum()
    return f"{shares_text} (uses: {here:,.1f} here, {rest:,.1f} in other places)"
