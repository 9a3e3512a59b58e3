"""What each step found: in a biologist's words for the unfolded G6, and else by the rules."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from syntagma.corpus.matching import is_nucleotide_alphabet
from syntagma.grammar import Grammar, Terminal
from syntagma.grammar.ties import families, stem
from syntagma.refine.known.derivations import Derivations
from syntagma.refine.known.loops import MEANINGS, is_unfolded
from syntagma.refine.known.splits import BASES, Difference, KnownSplit

_LENGTHS = {
    "INSIDE": "helix length",
    "LOOP": "hairpin loop length",
    "BULGE5": "bulge length",
    "BULGE3": "bulge length",
    "RNA": "exterior loop length",
    **dict.fromkeys(["DEEPER", "EXTRA5", "EXTRA3"], "internal loop length"),
    **dict.fromkeys(["MULTI", "BRANCH", "REST"], "multi-branch loop length"),
}
_OUTCOMES = {
    ". INSIDE .": "another pair",
    ". HAIRPIN": "a hairpin loop",
    ". INTERNAL": "an internal loop",
    ". BULGE5": "a 5' bulge base",
    "BULGE3 .": "a 3' bulge base",
    ". MULTI": "a multi-branch loop base",
    ". EXTRA5": "an extra 5' base",
    "EXTRA3 .": "an extra 3' base",
    "HELIX": "the last helix",
    ".": "the last base",
}


class Finding(NamedTuple):
    """A row of the table of steps."""

    move: str
    finding: str = ""
    nonterminal: str = ""
    place: str = ""
    score: float | None = None
    difference: str = ""


def describe(old: Grammar, new: Grammar, split: KnownSplit, known: Derivations) -> Finding:
    main, is_loops = split.differences[0], is_unfolded(old)
    difference = _difference(old, main, is_loops)
    if not len(split.contexts):
        mothers = [family.partition(" -> ")[0] for family in split.parted]
        kind = "pair" if len(old.sides[main.productions[0]]) > 2 else "base"
        finding = f"{kind} composition" if is_nucleotide_alphabet(old.terminals) else "word choice"
        return Finding(
            "untie", finding, "", _among(old, mothers), round(split.score, 1), difference
        )
    copy = new.nonterminals[-1]
    finding = _finding(stem(copy), split) if is_loops else "context"
    if is_loops and stem(copy) in ("HAIRPIN", "LOOP"):
        loops = _commonest_hairpins(new, known)
        difference += f"; commonest loops {', '.join(loops)}" if loops else ""
        if (
            split.question == BASES
            and stem(copy) == "LOOP"
            and {len(loop) for loop in loops} == {4}
        ):
            finding = "tetraloops"
    return Finding("expand", finding, copy, _place(old, split), round(split.score, 1), difference)


def _finding(name: str, split: KnownSplit) -> str:
    family, by_bases = split.differences[0].family, split.question == BASES
    if name in ("HAIRPIN", "INTERNAL"):
        return "terminal mismatch"
    if name == "INSIDE" and by_bases:
        if family.endswith(". INSIDE ."):
            return "stacking"
        return "terminal mismatch" if family else "closing pair"
    if name == "HELIX" or family.endswith(". INSIDE ."):
        return "pairs by place"
    if by_bases:
        return "hairpin loop sequence" if name == "LOOP" else "neighbouring bases"
    return "base composition" if family else _LENGTHS[name]


def _among(grammar: Grammar, names: list[str]) -> str:
    """Nonterminals by their meaning, where the grammar gives one, and by their names."""
    distinct = list(dict.fromkeys(names))
    meanings = list(dict.fromkeys(MEANINGS[stem(n)] for n in distinct if is_unfolded(grammar)))
    if len(meanings) > 2:
        meanings = [f"{len(meanings)} kinds of place"]
    listed = ", ".join(distinct[:4]) + (f" and {len(distinct) - 4} more" if distinct[4:] else "")
    return f"{' or '.join(meanings)} ({listed})" if meanings else listed


def _place(grammar: Grammar, split: KnownSplit) -> str:
    name = grammar.nonterminals[grammar.symbols[split.contexts[0]]]
    rules = [grammar.productions[owner] for owner in grammar.owners[split.contexts]]
    subject = _among(grammar, [name])
    if split.question != BASES:
        return f"{subject}, after {_among(grammar, [rule.lhs for rule in rules])}"
    beside = dict.fromkeys(_terminals(grammar, rule.rhs) or "no base" for rule in rules)
    return f"{subject}, next to {' or '.join(beside)}"


def _terminals(grammar: Grammar, rhs: tuple[str | Terminal, ...]) -> str:
    words = [symbol.word for symbol in rhs if isinstance(symbol, Terminal)]
    return "-".join(words).upper() if is_nucleotide_alphabet(grammar.terminals) else " ".join(words)


def _difference(grammar: Grammar, found: Difference, is_loops: bool, shown: int = 3) -> str:
    """The options whose shares here differ most from their shares elsewhere."""
    rest = np.maximum(found.total - found.observed, 0)
    if min(found.observed.sum(), rest.sum()) < 0.05:
        return "too rarely used to tell"
    here, elsewhere = found.observed / found.observed.sum(), rest / rest.sum()
    named = families(grammar)
    parts = []
    for option in np.argsort(-np.abs(here - elsewhere).round(6), kind="stable")[:shown]:
        production = found.productions[option]
        name = named[production].partition("->")[2].strip() or "nothing"
        if found.family:
            name = _terminals(grammar, grammar.productions[production].rhs)
        elif is_loops:
            name = _OUTCOMES.get(name, "another base" if "." in name else "a helix")
        parts.append(f"{name} {here[option]:.0%} here, {elsewhere[option]:.0%} elsewhere")
    return "; ".join(parts)


def _commonest_hairpins(grammar: Grammar, known: Derivations, shown: int = 3) -> list[str]:
    """Among those that pass through the newest nonterminal. A loop's nodes are adjacent."""
    productions = known.nodes(grammar).productions
    mothers = grammar.lhs[productions]
    stems = np.array([stem(name) for name in grammar.nonterminals])[mothers]
    bases = np.array([_terminals(grammar, rule.rhs) for rule in grammar.productions])[productions]
    firsts, others = np.flatnonzero(stems == "HAIRPIN"), np.flatnonzero(stems != "LOOP")
    stops = np.append(others, len(stems))[np.searchsorted(others, firsts, side="right")]
    loops = Counter(
        "".join([bases[first - 1], *bases[first + 1 : stop], bases[first]])
        for first, stop in zip(firsts.tolist(), stops.tolist())
        if len(grammar.nonterminals) - 1 in mothers[first:stop]
    )
    return [loop for loop, _ in loops.most_common(shown)]
