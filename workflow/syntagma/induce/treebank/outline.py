"""What a treebank grammar has learned, for people: the subtypes of each label."""

from typing import NamedTuple

import numpy as np

from syntagma.chart.latent.choice import latent_engine
from syntagma.grammar import Grammar

EXAMPLES = 3


class Subtype(NamedTuple):
    """`examples` has a tag's likeliest words, or a phrase's likeliest children by their labels."""

    label: str
    is_tag: bool
    name: str
    uses: float  # expected in a sentence
    examples: str


def subtypes_of(grammar: Grammar) -> list[Subtype]:
    """The first member's subtypes, but for hidden helpers, the most used first."""
    engine = latent_engine(grammar)
    assert engine is not None
    layers, views, member = engine.layers, engine.views, engine.refined[0]
    labels = [grammar.labels.get(name, name) for name in grammar.nonterminals]
    uses = views.uses / layers.probabilities[engine.choices[member]]
    rules = np.append(layers.phrasal, layers.lexical)
    (parents, lefts, rights), found = layers.sides, []
    for symbol in np.flatnonzero((views.members == member) & (layers.categories >= 0)).tolist():
        if not labels[symbol]:
            continue
        own = rules[parents[rules] == symbol]
        shares: dict[str, float] = {}
        for left, right, share in zip(lefts[own], rights[own], layers.probabilities[own]):
            children = [labels[child] or "…" for child in (left, right) if child >= 0]
            shown = " ".join(children) or grammar.terminals[~left]
            shares[shown] = shares.get(shown, 0.0) + share
        is_tag = bool(layers.categories[symbol] >= layers.n_phrases)
        ranked = sorted(shares, key=shares.__getitem__, reverse=True)
        likeliest = ranked[: EXAMPLES if is_tag else 1]
        name = grammar.nonterminals[symbol]
        found.append(Subtype(labels[symbol], is_tag, name, uses[symbol], " ".join(likeliest)))
    return sorted(found, key=lambda subtype: -subtype.uses)


def by_label(subtypes: list[Subtype], is_tag: bool) -> dict[str, list[Subtype]]:
    """The tags or the phrases, the most used label first."""
    groups: dict[str, list[Subtype]] = {}
    for subtype in subtypes:
        if subtype.is_tag == is_tag:
            groups.setdefault(subtype.label, []).append(subtype)
    return dict(sorted(groups.items(), key=lambda item: -sum(each.uses for each in item[1])))


def examples_of(subtypes: list[Subtype], count: int) -> str:
    """Of the first few subtypes whose examples differ."""
    return " | ".join(list(dict.fromkeys(s.examples for s in subtypes if s.examples))[:count])
