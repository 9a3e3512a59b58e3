"""A grammar without its empty rules, which gives every non-empty span the same probability.

Each rule becomes a variant for each set of its symbols that may be left out, weighted by their
probabilities of being empty.
"""

from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Longs
from syntagma.base.errors import InputError
from syntagma.chart.rules import Rules
from syntagma.chart.sparse.network import build_network
from syntagma.chart.sparse.weights import Sums

MAX_OPTIONAL = 12  # symbols of one rule that can be empty


class Variants(NamedTuple):
    rules: Rules
    origins: Longs  # [variant]: the rule that it came from
    omitting: Longs  # [omission]: the variant
    omitted: Longs  # [omission]: the nonterminal

    def weights(self, sums: Sums) -> Floats:
        weights = sums.probabilities[self.origins]
        np.multiply.at(weights, self.omitting, sums.empty[self.omitted])
        return weights

    def rule_counts(self, sums: Sums, uses: Floats, empty_sentences: float = 0.0) -> Floats:
        """Expected uses of the original rules, from those of the variants."""
        counts = np.bincount(self.origins, uses, len(sums.probabilities)).astype(np.float64)
        empty_uses = np.bincount(self.omitted, uses[self.omitting], len(sums.empty)).astype(float)
        empty_uses[self.rules.start] += empty_sentences
        sums.count_empty_derivations(empty_uses, counts)
        return counts


def most_optional(rules: Rules) -> int:
    """The most symbols that can be empty in any one rule."""
    is_optional = (rules.symbols >= 0) & build_network(rules).nullable[rules.symbols]
    return int(np.bincount(rules.owners[is_optional]).max(initial=0))


@lru_cache(maxsize=16)
def variants_of(rules: Rules) -> Variants:
    if rules.sizes.all():
        return Variants(rules, np.arange(len(rules.lhs)), *np.empty((2, 0), np.int64))
    if most_optional(rules) > MAX_OPTIONAL:
        raise InputError(
            f"a production has {most_optional(rules)} symbols that can be empty, and posteriors "
            f"and known structures allow {MAX_OPTIONAL}. Split it in two."
        )
    nullable, symbols = build_network(rules).nullable, rules.symbols.tolist()
    origins: list[int] = []
    sides, omissions = [], []
    for rule, (start, end) in enumerate(pairwise(rules.offsets.tolist())):
        side = symbols[start:end]
        options = [(True, False) if s >= 0 and nullable[s] else (True,) for s in side]
        for keeps in filter(any, product(*options)):
            omissions += [(len(origins), s) for s, keep in zip(side, keeps) if not keep]
            sides.append([s for s, keep in zip(side, keeps) if keep])
            origins.append(rule)
    omitting, omitted = np.array(omissions, np.int64).reshape(-1, 2).T
    filled = rules.with_sides(rules.lhs[origins], sides)
    return Variants(filled, np.array(origins, np.int64), omitting, omitted)
