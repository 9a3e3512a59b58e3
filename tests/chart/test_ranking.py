"""`parse --best` against a search of every derivation."""

import math
from itertools import product

import pytest
from test_chart_oracles import case

from syntagma.chart.ranking import best_parses
from syntagma.corpus import Corpus
from syntagma.corpus.tree import Tree
from syntagma.grammar import parse_grammar


def trees_above(naive, item, floor, best):
    """Each tree of an item whose probability is over `floor`, as its productions in order."""
    name, start, end = item
    for number, rule, parts in naive.equations[start, end]:
        bounds = [best[part[1:]] for part in parts]
        if rule.lhs != name or rule.probability * math.prod(bounds) <= floor:
            continue
        partial = [(rule.probability, (number,))]
        for k, part in enumerate(parts):
            rest = math.prod(bounds[k + 1 :])
            partial = [
                (p * q, rules + below)
                for p, rules in partial
                for q, below in trees_above(naive, part[1:], floor / (p * rest), best)
            ]
        yield from partial


def productions_of(tree):
    return tuple(node.production for node in tree.walk() if isinstance(node, Tree))


@pytest.mark.parametrize(("kind", "seed"), list(product(["any", "plain"], range(12))))
def test_the_best_parses_are_those_of_an_exhaustive_search(kind, seed):
    grammar, corpus, charts = case(kind, seed)
    for naive, found in zip(charts, best_parses(grammar, corpus, 8, productions_of), strict=True):
        assert len(found) == min(8, naive.parses())
        if found:
            bits = list(found.values())
            above = trees_above(naive, naive.root, 0.999 * 2 ** bits[-1], naive.solve(max))
            expected = {rules: math.log2(p) for p, rules in above}
            assert bits == pytest.approx(sorted(expected.values(), reverse=True)[: len(bits)])
            assert bits == pytest.approx([expected[rules] for rules in found])


def test_countless_ties_and_an_almost_certain_cycle_end():
    ties = parse_grammar("S -> S S [0.3] | 'a' [0.7]")
    (found,) = best_parses(ties, Corpus.from_sentences(["a " * 60]), 20, Tree.penn)
    assert list(found.values()) == pytest.approx([59 * math.log2(0.3) + 60 * math.log2(0.7)] * 20)
    cycle = parse_grammar("S -> A\nA -> S [1.0] | 'a' [1e-20]")
    (found,) = best_parses(cycle, Corpus.from_sentences(["a"]), 2, Tree.penn)
    assert list(found) == ["(S (A a))", "(S (A (S (A a))))"]


def test_the_command_lists_trees_that_look_different(cli, tmp_path):
    (tmp_path / "g.pcfg").write_text(
        '#: labels {"H": "", "K": ""}\n'
        "S -> H 'b' [0.5] | K 'b' [0.25] | A 'b' [0.125] | 'c' [0.125]\n"
        "H -> 'a'\nK -> 'a'\nA -> 'a'"
    )
    (tmp_path / "s.txt").write_text("a b\nb\n")
    files = tmp_path / "g.pcfg", tmp_path / "s.txt"
    assert cli("parse", *files, "--best", 5).out.splitlines() == [
        "id\trank\tbits\ttree",
        "1\t1\t-1.000000\t(S a b)",
        "1\t2\t-3.000000\t(S (A a) b)",
        "2\t1\t-inf\t()",
    ]
    assert "2\t-2.000000\t(S (K a) b)" in cli("parse", *files, "--best", 2, "--all-symbols").out
    assert cli("parse", *files, "--best", 2, "--posterior").code == 2


def test_the_best_structures(cli, inputs):
    files = inputs / "hairpin.pcfg", inputs / "hairpins.fa"
    lines = cli("parse", *files, "--best", 1, "--dot-bracket").out.splitlines()
    assert lines[:2] == ["id\trank\tbits\tstructure", "h1\t1\t-5.965784\t((....))"]
