from math import inf, log2

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from naive_induce import best_parse_bits, described, description_length, is_balanced, productions

from syntagma.corpus import Corpus
from syntagma.grammar import parse_grammar
from syntagma.induce.rules.starting.brackets import bracketed_forest, find_brackets
from syntagma.induce.rules.starting.importing import parse_with
from syntagma.induce.rules.state.description import Description, SearchWorkspace
from syntagma.induce.rules.steps import moves
from syntagma.induce.rules.steps.proposals import Proposer
from syntagma.induce.rules.steps.splits import apply_splits, find_splits

corpora = st.lists(
    st.lists(st.sampled_from("abcd"), min_size=1, max_size=6), min_size=1, max_size=10
)


class Bench:
    """A description, with its symbols named by the grammar that it came from."""

    def __init__(self, grammar, lines):
        self.corpus = Corpus.from_sentences(lines).distinct()
        grammar = parse_grammar(grammar)
        self.description = Description(
            parse_with(grammar, self.corpus).rules(), SearchWorkspace(self.corpus)
        )
        self.rules = self.description.compact()
        self.names = dict(enumerate(grammar.nonterminals, 1))
        for (lhs, rhs), _ in productions(self.rules).items():
            if rhs[0] < 0:
                self.names.setdefault(lhs, self.corpus.vocabulary[~rhs[0]])

    def symbol(self, name):
        return next(symbol for symbol in self.names if self.names[symbol] == name)

    def production(self, text):
        return [self.text(*key) for key in productions(self.rules)].index(text)

    def slot(self, text, position=0):
        return self.rules.offsets[self.production(text)] + position

    def text(self, lhs, rhs):
        names = [
            self.names.get(s, "NEW") if s >= 0 else f"'{self.corpus.vocabulary[~s]}'"
            for s in (lhs, *rhs)
        ]
        return f"{names[0]} -> {' '.join(names[1:])}"

    def after(self, *move):
        if move:
            self.description.attempt(np.array([[*move, 0, 0, 0][:5]]), inf)
        table = productions(self.description.rules())
        return {
            self.text(lhs, rhs): count for (lhs, rhs), count in table.items() if lhs and rhs[0] >= 0
        }


def flat(*lines):
    return Bench("S -> " + " | ".join(" ".join(map(repr, line.split())) for line in lines), lines)


def test_chunk_replaces_every_occurrence():
    bench = flat("a b c a b", "d a b")
    found = bench.after(moves.SUBSTITUTE, moves.NEW, bench.slot("S -> d a b", 1), 2)
    assert found == {"S -> NEW c NEW": 1, "S -> d NEW": 1, "NEW -> a b": 3}


def test_absorbing_a_run_repeats_until_none_is_left():
    bench = flat("a b", "a a b b", "a a a b b b")
    bench.after(moves.SUBSTITUTE, bench.symbol("S"), bench.slot("S -> a b"), 2)
    bench.rules = bench.description.compact()
    found = bench.after(moves.SUBSTITUTE, bench.symbol("S"), bench.slot("S -> a S b"), 3)
    assert found == {"S -> a b": 3, "S -> a S b": 3}


def test_repair_changes_only_productions_that_become_equal_to_another():
    bench = flat("x a y", "x b c y", "z b c")
    found = bench.after(moves.REPAIR, bench.symbol("a"), bench.slot("S -> z b c", 1), 2)
    assert found == {"S -> x a y": 2, "a -> b c": 1, "S -> z b c": 1}


def test_merge_adds_up_productions_that_become_equal():
    bench = flat("a x", "b x", "a y")
    assert bench.after(moves.MERGE, bench.symbol("a"), bench.symbol("b")) == {
        "S -> a x": 2,
        "S -> a y": 1,
    }


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        (moves.FACTOR, {"S -> x NEW y": 3, "NEW -> b c": 1}),
        (moves.FACTOR_WORDS, {"S -> x NEW y": 2, "S -> x b c y": 1}),
    ],
)
def test_factor_puts_a_class_in_the_slot(kind, expected):
    bench = flat("x a y", "x b y", "x b c y", "a b")
    found = bench.after(kind, moves.NEW, bench.production("S -> x a y"), 1, 1)
    assert found == expected | {"NEW -> a": 1, "NEW -> b": 1, "S -> a b": 1}


def test_share_makes_one_class_a_part_of_another():
    bench = Bench(
        "S -> A 'x' | B 'y'\nA -> 'a' | 'b' | 'c'\nB -> 'a' | 'b'",
        ["a x", "b x", "c x", "a y", "b y"],
    )
    found = bench.after(moves.SHARE, bench.symbol("B"), bench.symbol("A"), bench.symbol("B"))
    assert found == {"S -> A x": 3, "S -> B y": 2, "A -> B": 2}


def test_inline_writes_out_a_nonterminal_with_one_use():
    bench = Bench("S -> A 'x'\nA -> 'a' 'b' | 'b' 'a'", ["a b x", "b a x", "b a x"])
    assert bench.after(moves.INLINE, bench.symbol("A")) == {"S -> a b x": 1, "S -> b a x": 2}


def test_prune_drops_a_production_that_the_others_derive():
    bench = Bench(
        "S -> 'a' S 'b' | 'a' 'b' | 'a' 'a' 'a' 'b' 'b' 'b'", ["a b", "a a b b", "a a a b b b"]
    )
    assert len(bench.after()) == 3
    bench.description.prune()
    assert bench.after() == {"S -> a S b": 3, "S -> a b": 3}


def test_expand_gives_a_context_its_own_copy_at_the_cost_that_it_estimates():
    bench = Bench(
        "S -> 'x' A | A 'y'\nA -> 'a' | 'b' | 'c' | 'd'", ["x a", "x b", "c y", "d y"] * 20
    )
    forest, nodes = bench.description.parse(bench.corpus, bench.rules.start)
    (split,) = find_splits(bench.description, bench.rules, forest, nodes)
    expanded = Description(apply_splits(forest, [split]).rules(), bench.description.workspace)
    assert split.change < -50
    assert expanded.bits - bench.description.bits == pytest.approx(split.change, abs=0.01)
    mixed = Corpus.from_sentences([bench.corpus.vocabulary, "x c"])[1]
    assert best_parse_bits(bench.rules, mixed) < inf == best_parse_bits(expanded.rules(), mixed)


@settings(max_examples=60)
@given(corpora, st.booleans(), st.randoms(use_true_random=True))
def test_any_move_costs_what_a_full_recount_says_and_keeps_every_sentence(lines, bigram, random):
    corpus, description = described(lines, bigram)
    for _ in range(8):
        rules, before = description.compact(), description.bits
        candidates = Proposer(rules, description.code.log).all()
        changes = description.attempt(candidates)
        assert (description.bits, productions(description.rules())) == (before, productions(rules))
        kind = random.choice(sorted(set(candidates[:, 0])))
        row = random.choice(np.flatnonzero(candidates[:, 0] == kind).tolist())
        description.attempt(candidates[row : row + 1], inf)
        assert description.bits - before == changes[row]
        if random.random() < 0.3:
            description.prune()
        recount = description_length(description.rules(), len(corpus.vocabulary), bigram)
        assert description.bits == pytest.approx(recount, abs=0.01)
        assert is_balanced(description.rules(), corpus)
    rules = description.compact()
    expected = [best_parse_bits(rules, corpus[i]) for i in range(len(corpus))]
    nodes = description.parse(corpus, rules.start)[1]
    nodes = nodes[nodes["production"] >= 0]
    totals = np.bincount(rules.lhs, rules.counts)[rules.lhs]
    costs = [log2(totals[p] / rules.counts[p]) for p in nodes["production"]]
    assert np.bincount(nodes["sentence"], costs) == pytest.approx(expected, abs=0.01)


def test_a_move_that_finds_no_room_is_not_made():
    _, description = described(["a b c", "a b d"])
    rules, before = description.compact(), description.bits
    chunk = np.array([[moves.SUBSTITUTE, moves.NEW, rules.offsets[1], 2, 0]])
    description.ledger = description.ledger._replace(journal=description.ledger.journal[:2])
    assert description.attempt(chunk, inf)[0] == inf
    assert (description.bits, productions(description.rules())) == (before, productions(rules))


def test_brackets_are_the_pairs_that_nest():
    lines = [
        "f ( x )",
        "( [ x ] )",
        "[ x , ( ) ]",
        "x , f",
        "[ f ( x , x ) ]",
        "f [ x ] ( [ x ] )",
        "[ [ ] ]",
    ]
    corpus = Corpus.from_sentences(lines)
    closers = find_brackets(corpus)
    assert {corpus.vocabulary[a] + corpus.vocabulary[b] for a, b in closers.items()} == {"()", "[]"}
    forest = bracketed_forest(corpus, closers)
    assert (~forest.symbols[forest.symbols < 0] == corpus.tokens).all()
    begins, ends = (edge[forest.inner] for edge in forest.edges())
    assert sorted(zip(begins, ends))[:4] == [(1, 4), (2, 3), (4, 9), (5, 8)]


def test_dissolving_every_node_gives_back_the_flat_sentences():
    bench = Bench("S -> A A\nA -> 'a' A | 'b'", ["a b b", "b a a b"])
    forest = bench.description.parse(bench.corpus, bench.rules.start)[0]
    dissolved = forest.without(np.ones(len(forest.symbols), bool))
    assert productions(dissolved.rules()) == productions(bracketed_forest(bench.corpus, {}).rules())
