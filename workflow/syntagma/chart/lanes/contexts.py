"""Counts by context for the lane engine.

Each family of rules, and each use of a nonterminal in a family, is given a nonterminal of its own.
The count of a rule in a context is then a use's outside value times a family's inside value, and
the tokens at the span's edges say which members of the two families are meant.
"""

from functools import lru_cache
from itertools import pairwise

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints
from syntagma.base.ragged import offsets_of
from syntagma.chart.contexts import context_slots
from syntagma.chart.lanes.context_kernels import Families, count_contexts
from syntagma.chart.lanes.engine import LaneEngine, Programs
from syntagma.chart.lanes.kernels import sum_sentences
from syntagma.chart.lanes.plan import build_plan
from syntagma.chart.requests import Sentences
from syntagma.chart.rules import Rules
from syntagma.chart.simd import aligned


class LaneContexts:
    def __init__(self, rules: Rules, probabilities: Floats) -> None:
        programs, self.families, self.n_slots = _split_by_family(rules)
        added = np.ones(len(programs.rules.lhs) - len(probabilities))
        self.engine = LaneEngine(programs, np.concatenate([probabilities, added]))

    def count(self, text: Sentences) -> tuple[Bools, Floats]:
        """Which sentences are left to do, and the others' counts by slot."""
        n_matches = np.diff(text.match_offsets)
        terminals = np.append(text.matches, 0)[text.match_offsets[:-1]].astype(np.uint32)
        bits = np.where(text.lengths > 0, np.nan, -np.inf)
        counts, unused = np.zeros(self.n_slots), np.zeros(len(self.engine.weights))
        for group, program in self.engine.whole_sentences(text):
            part, lanes = text.take(group), program.shape.lanes
            places = part.starts + np.arange(-1, program.shape.length + 1)[:, None]
            tokens = text.tokens[np.clip(places, part.starts, part.ends - 1)]
            ambiguous = (n_matches[tokens] > 1).any(axis=0)
            part = part._replace(weights=np.where(ambiguous, 0.0, part.weights))
            codes = np.pad(terminals[tokens], ((0, 0), (0, lanes)))
            memory = aligned(program.n_cells), aligned(program.n_cells)
            for first in range(0, len(ambiguous), lanes):
                batch = slice(first, first + lanes)
                weights, found = self.engine.weights, bits[group][batch]
                sum_sentences(program, weights, part.take(batch), memory, found, unused)
                count_contexts(program, self.families, codes[:, batch].flatten(), memory, counts)
            bits[group][ambiguous] = np.nan
        return np.isnan(bits), counts


def _group_rules(rules: Rules) -> tuple[Ints, list[int]]:
    """Each rule's family, numbered by nonterminal, and one rule of each family."""
    symbols, keys = rules.symbols.tolist(), []
    for rule, (start, end) in enumerate(pairwise(rules.offsets.tolist())):
        side = [max(symbol, -1) for symbol in symbols[start:end]]
        core = side[(side[0] < 0) : len(side) - (side[-1] < 0)]
        keys.append(tuple(side) if not core or (len(core) == 1 and core[0] >= 0) else (-2, rule))
    seen: set[tuple[int, tuple[int, ...], bytes]] = set()
    examples: dict[tuple[int, tuple[int, ...]], tuple[int, int]] = {}
    numbers = np.empty(len(keys), np.int32)
    for rule in np.argsort(rules.lhs, kind="stable").tolist():
        lhs, key = int(rules.lhs[rule]), keys[rule]
        spelling = lhs, key, rules.symbols[rules.offsets[rule] : rules.offsets[rule + 1]].tobytes()
        key = (-2, rule) if spelling in seen else key  # a duplicate rule needs its own entry
        seen.add(spelling)
        numbers[rule] = examples.setdefault((lhs, key), (len(examples), rule))[0]
    return numbers, [rule for _, rule in examples.values()]


@lru_cache(maxsize=4)
def _split_by_family(rules: Rules) -> tuple[Programs, Families, int]:
    family, examples = _group_rules(rules)
    n_rules, n_families, size = len(rules.lhs), len(examples), rules.n_terminals
    owners = np.repeat(np.arange(n_rules), rules.sizes)
    places = np.flatnonzero(rules.symbols >= 0)
    in_example = rules.offsets[examples][family[owners]] - rules.offsets[owners]
    used, use = np.unique(places + in_example[places], return_inverse=True)
    first_use = rules.n_nonterminals + n_families
    symbols = rules.symbols.copy()
    symbols[places] = first_use + use
    family_names = rules.n_nonterminals + np.arange(n_families)
    use_names = first_use + np.arange(len(used))
    split = Rules(
        first_use + len(used),
        size,
        rules.start,
        np.concatenate([family_names[family], rules.lhs[examples], use_names]).astype(np.int32),
        offsets_of(np.concatenate([rules.sizes, np.ones(n_families + len(used))])),
        np.concatenate([symbols, family_names, rules.symbols[used]]).astype(np.int32),
    )
    plan = build_plan(split)
    assert plan is not None

    # fits[rule, first, last]: whether those terminals at its edges pick it out of its family.
    edges = rules.symbols[[rules.offsets[:-1], rules.offsets[1:] - 1]][:, :, None]
    alone = (np.bincount(family) == 1)[family][:, None]
    opens, closes = (edges >= 0) | (~edges == np.arange(size)) | alone
    fits = opens[:, :, None] & closes[:, None, :]
    by_lhs = np.argsort(rules.lhs, kind="stable")
    rank = np.argsort(by_lhs) - np.searchsorted(rules.lhs[by_lhs], rules.lhs)
    slots = context_slots(rules)
    ranks, first_slots = (np.zeros((n, size, size), np.uint32) for n in (n_families, len(used)))
    rule, first, last = fits.nonzero()
    ranks[family[rule], first, last] = rank[rule]
    place, first, last = fits[owners[places]].nonzero()
    first_slots[use[place], first, last] = slots.offsets[places[place]]
    ranges = np.searchsorted(rules.lhs[examples], rules.symbols[used][:, None] + np.arange(2))
    families = Families(
        plan.nodes[family_names], ranks, plan.nodes[use_names], ranges.astype(np.int32), first_slots
    )
    return Programs(split, plan), families, len(slots.rules)
