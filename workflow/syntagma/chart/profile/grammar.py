"""A profile as an ordinary grammar, and back.

A state that emits is two nonterminals: one chooses its bases, and the other, `after_` it, chooses
the next state. Names count columns from 1, and helices from the 5' end.
"""

from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Longs
from syntagma.chart.profile import states as kinds
from syntagma.chart.profile.model import Profile
from syntagma.chart.profile.states import NONE, Consensus, helix_numbers, states_of
from syntagma.grammar import Grammar, Production, Terminal

START, UNRELATED = "FAMILY", "UNRELATED"
UNRELATED_SHARE = 1e-12  # so that every sequence has a parse
_CONTINUES = 0.99
# The first productions: FAMILY's two, and UNRELATED's, for each base with more to follow or last.
AS_MEMBER, AS_STRANGER = range(2)
GOING_ON, ENDING = np.arange(2, 6), np.arange(6, 10)
_NAMES = {
    kinds.PAIR: "H{helix}_pair{first}_{last}",
    kinds.LEFT_ONLY: "H{helix}_only{first}",
    kinds.RIGHT_ONLY: "H{helix}_only{last}",
    kinds.NO_PAIR: "H{helix}_no{first}_{last}",
    kinds.BASE: "base{column}",
    kinds.NO_BASE: "no{column}",
    kinds.INSERT: "insert{gap}",
    kinds.FLANK: "flank{end}",
    kinds.BRANCH: "branch{first}_{last}",
    kinds.BEGIN: "part{first}_{last}",
}


class FamilyProductions(NamedTuple):
    """A family's productions: FAMILY's two, UNRELATED's eight, and then those of the states."""

    productions: list[Production]
    names: list[str]  # [state]
    of_edges: Longs  # [edge]: its production
    of_emissions: Longs  # [state, left base, right base]: its production, or NONE


class Recognised(NamedTuple):
    profile: Profile
    spelling: FamilyProductions
    terminals: Longs  # [base]: its index among the grammar's terminals
    probabilities: Floats


def _names(consensus: Consensus) -> list[str]:
    states, helices, names = states_of(consensus), helix_numbers(consensus.structure), []
    column = 0
    for kind, first, stop, left, right in zip(*(part.tolist() for part in states[:5])):
        slot = max(left, right)
        column = slot // 2 + 1 if kind == kinds.BASE else column  # A deletion follows its base.
        places = {"first": first + 1, "last": stop, "column": column, "gap": slot // 2}
        end = 5 if slot == 0 else 3
        names.append(_NAMES[kind].format(helix=helices[first], end=end, **places))
    return names


@lru_cache(maxsize=4)
def spelling_of(consensus: Consensus, letters: tuple[str, ...]) -> FamilyProductions:
    states, names, bases = states_of(consensus), _names(consensus), [*map(Terminal, letters)]
    productions = [Production(START, (names[0],)), Production(START, (UNRELATED,))]
    productions += [Production(UNRELATED, (b, *rest)) for rest in ([UNRELATED], []) for b in bases]
    of_edges, of_emissions = [], np.full((len(names), 4, 4), NONE)
    for state, name in enumerate(names):
        edges = range(*states.edge_offsets[state : state + 2])
        left, right = states.left_slots[state] != NONE, states.right_slots[state] != NONE
        chooser = f"after_{name}" if left or right else name
        for a, b in product(range(4 if left else 1), range(4 if right else 1)):
            if left or right:
                before, after = [bases[a]] if left else [], [bases[b]] if right else []
                of_emissions[state, a, b] = len(productions)
                productions.append(
                    Production(name, (*before, *([chooser] if edges else []), *after))
                )
        for edge in edges:
            of_edges.append(len(productions))
            below = states.targets[edge], states.seconds[edge]
            productions.append(Production(chooser, tuple(names[s] for s in below if s != NONE)))
    return FamilyProductions(productions, names, np.array(of_edges), of_emissions)


def family_grammar(profile: Profile, letters: tuple[str, ...]) -> Grammar:
    """`letters` are a, c, g, and t or u."""
    spelling, background = spelling_of(profile.consensus, letters), profile.background
    weights, emits = np.zeros(len(spelling.productions)), spelling.of_emissions != NONE
    weights[AS_MEMBER], weights[AS_STRANGER] = 1 - UNRELATED_SHARE, UNRELATED_SHARE
    weights[GOING_ON], weights[ENDING] = _CONTINUES * background, (1 - _CONTINUES) * background
    weights[spelling.of_edges] = profile.edges
    weights[spelling.of_emissions[emits]] = profile.emissions[emits]
    grammar = Grammar.from_productions(spelling.productions).with_weights(weights)
    shown = {START, UNRELATED, *np.array(spelling.names)[emits.any(axis=(1, 2))]}
    return replace(
        grammar,
        extras={"family": profile.consensus._asdict()},
        labels={name: "" for name in grammar.nonterminals if name not in shown},
        notes={
            START: f"the consensus structure is {profile.consensus.structure}",
            UNRELATED: "any sequence at all, so that none is impossible",
        },
    )


@lru_cache(maxsize=2)
def recognised(grammar: Grammar) -> Recognised | None:
    """None unless these are just a family's productions. Their probabilities may be any."""
    consensus, letters = _stated(grammar), tuple(sorted(grammar.terminals))
    if consensus is None or len(letters) != 4 or grammar.start_symbol != START:
        return None
    spelling, weights = spelling_of(consensus, letters), grammar.probabilities
    if [rule[:2] for rule in grammar.productions] != [rule[:2] for rule in spelling.productions]:
        return None
    emissions = np.where(spelling.of_emissions != NONE, weights[spelling.of_emissions], 0.0)
    profile = Profile(consensus, weights[spelling.of_edges], emissions)
    terminals = np.array([grammar.terminals.index(letter) for letter in letters])
    return Recognised(profile, spelling, terminals, weights)


def _stated(grammar: Grammar) -> Consensus | None:
    """The consensus that the file states, if states can be built from it."""
    try:
        stated = grammar.extras["family"]
        consensus = Consensus(stated["structure"], tuple(stated["required"]))
        is_plausible = 0 < len(consensus.structure) < len(grammar)
        if is_plausible and set(consensus.structure) <= set("(.)") and states_of(consensus):
            return consensus
    except (KeyError, TypeError, ValueError, IndexError):
        pass
    return None
