import naive_repair
import numpy as np
import pytest

from syntagma.chart import accepts
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar, Production, Terminal, load_grammar, parse_grammar, sample
from syntagma.repair import RepairSettings, diagnose
from syntagma.repair.edit import adding, removing
from syntagma.repair.filters import PAPER_FILTERS, follow_grammar
from syntagma.repair.generation import generate
from syntagma.repair.reports.outline import outline

FIGURE_2 = """
S -> NP VP Stop
NP -> N | ADJ N
VP -> Vi | V | V NP | V ADJ | VP ADV
Vi -> 'failing'
N -> 'students'
V -> 'looked' | 'embarrassed'
ADJ -> 'happy'
ADV -> 'often'
Stop -> '.'
"""
FAILING = "failing students looked embarrassed ."
SIX = {
    ("NP -> VP NP", "ADJ -> 'failing'"),
    ("VP -> VP VP", "ADV -> 'embarrassed'", "N -> 'embarrassed'", "ADJ -> 'embarrassed'"),
}


def hypotheses_of(grammar, *sentences, **settings):
    grammar = parse_grammar(grammar) if isinstance(grammar, str) else grammar
    return diagnose(grammar, Corpus.from_sentences(sentences), RepairSettings(**settings))[1]


def listed(hypotheses):
    return [str(hypotheses.production(h)) for h in hypotheses.rank().order]


def structure(hypotheses, wanted):
    names = [str(hypotheses.production(h)) for h in hypotheses.graph.generic]
    top = outline(hypotheses.graph, 0, {i for i, name in enumerate(names) if name in wanted})
    return top.kind, {(part.kind, frozenset(names[i] for i in part.parts)) for part in top.parts}


def test_figure_2_has_six_hypotheses_under_an_and_of_two_ors():
    found = hypotheses_of(FIGURE_2, FAILING, filters="paper", max_daughters=2, max_defects=2)
    assert sorted(listed(found)) == sorted(name for group in SIX for name in group)
    assert structure(found, listed(found)) == ("AND", {("OR", frozenset(g)) for g in SIX})


def test_the_default_filters_keep_the_six_of_figure_2():
    assert {name for group in SIX for name in group} < set(listed(hypotheses_of(FIGURE_2, FAILING)))


@pytest.mark.parametrize("seed", range(30))
def test_instances_are_those_of_the_papers_recursion(seed, monkeypatch):
    monkeypatch.setattr(generate, "BEAM_BITS", 1e6)
    monkeypatch.setattr(generate, "SEQUENCES_A_SPAN", 500)
    random = np.random.default_rng(seed)
    symbols = ["S", "A", "B", Terminal("a"), Terminal("b")]
    rules = [
        Production(lhs, tuple(symbols[s] for s in random.integers(5, size=random.integers(2, 4))))
        for lhs in "SSAB"
    ]
    rules += [Production("A", (Terminal("a"),)), Production("B", (Terminal("b"),))]
    grammar = Grammar.from_productions([*rules, Production("S", ("A",))])
    words, defects = [*random.choice(["a", "b"], 4).tolist(), "c"], 1 + seed % 3
    random.shuffle(words)
    found = hypotheses_of(grammar, words, max_daughters=3, max_defects=defects)
    expected = naive_repair.instances(grammar, words, 3, defects)
    ours = set()
    if found is not None:
        spans = zip(found.graph.instances.start, found.graph.instances.end, found.graph.generic)
        ours = {(start, end, *found.production(h)[:2]) for start, end, h in spans}
    assert ours == expected


@pytest.mark.parametrize(
    ("setting", "value", "example"),
    [
        ("max_daughters", 4, "T -> VP S VP Stop"),
        ("unary", True, "NP -> VP"),
        ("collectable", True, "NP -> Vi N"),
        ("lexical_mothers", True, "N -> VP NP"),
        ("terminals", True, "NP -> 'failing'"),
    ],
)
def test_each_filter_can_be_lifted(setting, value, example):
    grammar = FIGURE_2.replace("S -> NP VP Stop", "T -> S Stop\nS -> NP VP")
    assert example not in listed(hypotheses_of(grammar, FAILING, filters="paper"))
    assert example in listed(hypotheses_of(grammar, FAILING, filters="paper", **{setting: value}))


def test_a_run_that_a_rule_collects_is_filtered():
    grammar = "S -> A B\nA -> 'a'\nB -> 'b'"
    assert listed(hypotheses_of(grammar, "a b b", filters="paper")) == ["S -> S B"]


def test_the_filters_follow_the_grammar():
    strict = [f"P{n} -> P{n + 1} W{n} W{n}\nW{n} -> 'w{n}'" for n in range(25)]
    assert follow_grammar(parse_grammar("\n".join([*strict, "P25 -> W0 W1"]))) == PAPER_FILTERS
    formal = follow_grammar(load_grammar("ta1"))
    assert formal.terminals and formal.unary and formal.max_daughters >= 6


def test_unknown_words_and_new_uses_are_lexical_hypotheses():
    grammar = load_grammar("technical-english")
    found = hypotheses_of(grammar, "the tuple is empty .", "the tuple fails .", "a tuple exists .")
    assert listed(found)[0] == "N -> 'tuple'"
    found = hypotheses_of(grammar, "the omit is empty .", "a omit exists .")
    assert listed(found)[0] == "N -> 'omit'"


@pytest.mark.parametrize(
    "grammar",
    [
        "S -> D A N 'runs' A\nD -> 'the' |\nA -> 'big' A |\nN -> 'dog' | 'fox'",
        "S -> X 'runs'\nX -> Y | N\nY -> X | 'the' X\nN -> 'dog' | 'fox'",
    ],
)
def test_empty_rules_and_unary_cycles_are_searched_through(grammar):
    found = hypotheses_of(grammar, "cat runs", "the cat runs")
    number = found.rank().order[listed(found).index("N -> 'cat'")]
    assert found.evidence.mended[number] == 2


def test_a_rule_inside_itself_is_credited_with_every_sentence():
    found = hypotheses_of("S -> 'a' 'b'", *("a " * n + "b " * n for n in range(1, 8)))
    assert listed(found)[0] == "S -> 'a' S 'b'"
    assert found.evidence.mended[found.rank().order[0]] == 6


def test_mended_never_overstates():
    whole = load_grammar("emile")
    grammar, corpus = removing(whole, whole.productions[5:7]), sample(whole, 30, 1)
    census, found = diagnose(grammar, corpus)
    for h in found.rank().order[:3000:100]:
        parsed = accepts(adding(grammar, [found.production(h)]), census.examined)
        assert found.evidence.mended[h] <= census.examined.weights[parsed].sum()
