"""UNFOLD: the G6 grammar (Knudsen & Hein 1999), written out by kind of loop.

G6 reads every loop as one list from left to right, so no context of it tells a hairpin from a
bulge, or puts a loop's last base beside its first. This form has the same structures, but for
loops of under three bases, and still one table of bases and one of pairs. Everything else is left
for EXPAND to find.
"""

from itertools import permutations

from syntagma.base.arrays import Floats
from syntagma.grammar import Grammar, Production, Symbol, Terminal
from syntagma.grammar.ties import families, stem

_G6 = (
    "{S} -> {L} {S}",
    "{S} -> {L}",
    "{L} -> . {F} .",
    "{L} -> .",
    "{F} -> . {F} .",
    "{F} -> {L} {S}",
)

# Each nonterminal's meaning and families. Loops are read from both ends toward the middle.
LOOPS = {
    "RNA": ("the exterior loop", ". RNA | . | HELIX RNA | HELIX"),
    "HELIX": ("the first pair of a helix", ". INSIDE ."),
    "INSIDE": (
        "what lies inside a pair",
        ". INSIDE . | . HAIRPIN | . INTERNAL | . BULGE5 | BULGE3 . | . MULTI | HELIX BRANCH",
    ),
    "HAIRPIN": ("the last base of a hairpin loop", "LOOP ."),
    "LOOP": ("the middle of a hairpin loop", ". LOOP | ."),
    "INTERNAL": ("the base opposite, in an internal loop", "DEEPER ."),
    "DEEPER": ("the rest of an internal loop", "HELIX | . INTERNAL | . EXTRA5 | EXTRA3 ."),
    "EXTRA5": ("the longer 5' side of an internal loop", "HELIX | . EXTRA5"),
    "EXTRA3": ("the longer 3' side of an internal loop", "HELIX | EXTRA3 ."),
    "BULGE5": ("the rest of a 5' bulge", "HELIX | . BULGE5"),
    "BULGE3": ("the rest of a 3' bulge", "HELIX | BULGE3 ."),
    "MULTI": ("a multi-branch loop before its first branch", ". MULTI | HELIX BRANCH"),
    "BRANCH": ("a multi-branch loop before its second branch", ". BRANCH | HELIX | HELIX REST"),
    "REST": ("a multi-branch loop after its second branch", ". REST | . | HELIX | HELIX REST"),
}

MEANINGS = {name: meaning for name, (meaning, _) in LOOPS.items()}

# These are never split by their depth in a helix or a branching loop. That would learn the shapes
# of the training families, and nothing about loops.
DEPTHLESS = ("RNA", "HELIX", "INSIDE", "MULTI", "BRANCH", "REST")
RARE = 1e-4  # of all uses
_CANONICAL = ("au", "ua", "cg", "gc", "gu", "ug")


def is_g6(grammar: Grammar) -> bool:
    """Whether it is G6 under any names, with any probabilities."""
    if len(grammar.nonterminals) != 3 or len(grammar.terminals) != 4:
        return False
    found, start = set(families(grammar)), grammar.start_symbol
    return any(
        found == {family.format(S=start, L=item, F=inside) for family in _G6}
        for item, inside in permutations(set(grammar.nonterminals) - {start})
    )


def is_unfolded(grammar: Grammar) -> bool:
    return {stem(name) for name in grammar.nonterminals} == LOOPS.keys()


def unfolded(g6: Grammar, uses: Floats) -> Grammar:
    """Every choice is equally likely. A non-canonical pair with hardly any `uses` is left out."""
    entries: dict[int, dict[tuple[Terminal, ...], None]] = {0: {}, 1: {}, 2: {}}
    for (_, side, _), used in zip(g6.productions, uses):
        entry = tuple(symbol for symbol in side if isinstance(symbol, Terminal))
        letters = "".join(symbol.word for symbol in entry).lower().replace("t", "u")
        if len(entry) < 2 or used > RARE * uses.sum() or letters in _CANONICAL:
            entries[len(entry)][entry] = None
    productions = []
    ties: dict[str, list[str]] = {"base": [], "pair": []}
    for name, (_, alternatives) in LOOPS.items():
        for family in map(str.split, alternatives.split("|")):
            dots = family.count(".")
            if dots:
                ties["base" if dots == 1 else "pair"].append(" ".join([name, "->", *family]))
            for entry in entries[dots]:
                bases = iter(entry)
                rhs: tuple[Symbol, ...] = tuple(next(bases) if s == "." else s for s in family)
                productions.append(Production(name, rhs, 1 / len(entries[dots])))
    notes = dict(MEANINGS)
    return Grammar.from_productions(productions, notes=notes, ties=ties, background=g6.background)
