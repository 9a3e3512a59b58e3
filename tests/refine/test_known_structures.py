"""Training and refining on known pairs and trees, with tied tables."""

import warnings

import nltk
import numpy as np
import pytest
from numpy.testing import assert_allclose

import syntagma
from syntagma import chart
from syntagma.base.bundle import RESOURCES
from syntagma.chart.agreement import guide_for
from syntagma.chart.reading import best_structures
from syntagma.corpus import Corpus, read_corpus
from syntagma.grammar import load_grammar, parse_grammar, sample
from syntagma.refine.known.derivations import Derivations
from syntagma.refine.known.loop import refine_known
from syntagma.refine.known.measure import measure
from syntagma.refine.operators import expand
from syntagma.refine.settings import Settings

KNOWN = RESOURCES / "data" / "trna" / "tRNA.test.dbn"


@pytest.fixture
def read(tmp_path):
    def read(text, name="known.dbn"):
        (tmp_path / name).write_text(text)
        return read_corpus(tmp_path / name)

    return read


@pytest.fixture(scope="module")
def trnas():
    corpus = read_corpus(KNOWN)
    return corpus.take([k for k in range(len(corpus)) if set(corpus.text(k)) <= set("acgu")])


def test_a_step_of_tied_em_pools_the_counts(inputs, tmp_path):
    grammar = load_grammar(inputs / "format-1-ties.pcfg")
    corpus = Corpus.from_sentences(["a a", "b c a b", "a b a a", "a c b a b b"])
    sa, sb, ss, ta, tb, tc = chart.expected_counts(grammar, corpus).productions
    a, s, t = (sa + ta) / (sa + sb + ta + tb), ss / (sa + sb + ss), tc / (ta + tb + tc)
    expected = [a * (1 - s), (1 - a) * (1 - s), s, a * (1 - t), (1 - a) * (1 - t), t]
    trained = syntagma.train(grammar, corpus, iterations=1)
    assert_allclose(trained.probabilities, expected, rtol=1e-9)
    syntagma.write_grammar(trained, tmp_path / "g.pcfg")
    again = load_grammar(tmp_path / "g.pcfg")
    assert (again.ties, again.labels) == (grammar.ties, {"T": ""})
    assert len(nltk.PCFG.fromstring((tmp_path / "g.pcfg").read_text()).productions()) == 6


@pytest.mark.parametrize(
    "tied, message", [("T -> . .", "no production"), ("T -> . S", "different")]
)
def test_a_wrong_tie_is_refused_on_loading(inputs, tied, message):
    text = (inputs / "format-1-ties.pcfg").read_text().replace('"T -> ."', f'"{tied}"')
    with pytest.raises(syntagma.InputError, match=f"g.pcfg: .*{message}"):
        parse_grammar(text, "g.pcfg")


def pair_shares(grammar):
    pairs = [p for p in grammar.productions if p.lhs == "L" and len(p.rhs) == 3]
    total = sum(p.probability for p in pairs)
    return {p.rhs[0].word + p.rhs[2].word: p.probability / total for p in pairs if p.probability}


def test_training_counts_the_known_pairs(read):
    corpus = read(">a\nGGCAAAAGCC\n(((....)))\n>b\nAUGAAACAUA\n(((...))).\n")
    found = pair_shares(syntagma.train(load_grammar("g6"), corpus, structures=True))
    assert found == pytest.approx({"gc": 3 / 6, "cg": 1 / 6, "au": 1 / 6, "ua": 1 / 6})


@pytest.mark.parametrize(
    "record, warning",
    [
        ("GGGAAUUAACCCAAAA\n(((..[[..)))..]]", "1 of 1 structures have pseudoknots"),
        ("GGGAAUAAAACCC\n(((.()....)))", "without 1 of their pairs"),
    ],
)
def test_what_cannot_be_derived_does_not_lose_the_rest(read, record, warning):
    with pytest.warns(syntagma.InputWarning, match=warning):
        grammar = syntagma.train(load_grammar("g6"), read(f">a\n{record}\n"), structures=True)
    assert pair_shares(grammar) == pytest.approx({"gc": 1})


def test_partial_brackets_decide_between_parses(read):
    grammar = parse_grammar("S -> S 'a' | 'a' S | 'a' 'a'")
    corpus = read("(S (X (X a a a) a) a)\n", "t.mrg")
    trained = syntagma.train(grammar, corpus, structures=True, iterations=1)
    assert_allclose(trained.probabilities, np.array([2.5, 0.5, 1]) / 4)


def test_structures_are_used_only_when_asked(cli, tmp_path):
    done = cli("train", "g6", KNOWN, "--iterations", 1, "-o", tmp_path / "g.pcfg")
    assert done.code == 0 and "note:" in done.err and "pass --structures" in done.err
    done = cli("train", "g6", KNOWN.with_suffix(".fa"), "--structures")
    assert done.code == 2 and "no known structures" in done.err


def test_refining_on_structures_spares_another_runs_checkpoint(cli, tmp_path):
    (tmp_path / "g").write_text("S -> W W\nW -> 'a' | 'b'")
    (tmp_path / "t.mrg").write_text("(S (W a) (W b))\n")
    (saved := tmp_path / "out.checkpoint").write_text("the steps of a killed run")
    done = cli("refine", tmp_path / "g", tmp_path / "t.mrg", "--structures", "-o", tmp_path / "out")
    assert done.code == 0 and saved.exists()


def test_stored_derivations_count_as_the_engine_does(trnas):
    grammar = load_grammar("g6")
    guide = guide_for(grammar, trnas)
    known = Derivations(grammar, trnas, guide)
    grammar = expand(
        grammar, np.flatnonzero(grammar.symbols == grammar.nonterminals.index("F"))[:5]
    )
    ours, theirs = known.counts(grammar, True), chart.expected_counts(grammar, trnas, True, guide)
    assert not known.is_ambiguous
    assert_allclose(ours.productions, theirs.productions, rtol=1e-9)
    assert_allclose(ours.contexts.toarray(), theirs.contexts.toarray(), rtol=1e-9)


@pytest.mark.parametrize("heuristic", ["evidence", "chi2", "kl"])
def test_refining_g6_folds_other_trnas_better(trnas, heuristic):
    training, test = trnas.take(range(20)), trnas.take(range(20, len(trnas)))
    before, after = (
        refine_known(load_grammar("g6"), training, Settings(heuristic, steps)) for steps in (0, 8)
    )
    assert measure(after.grammar, test).f1 > measure(before.grammar, test).f1
    assert [row[1] for row in after.rows()][:2] == ["fit", "unfold"]
    assert all(row[2] for row in after.rows()[1:])


def test_fold(trnas):
    fold = load_grammar("fold")
    assert measure(fold, trnas, [fold.extras["pair_weight"]]).f1 > 0.7
    assert np.isfinite(syntagma.score(fold, ["A", "NNNNNNNN", "GGGGAAAACCCCRY"])).all()
    for posterior in (False, True):
        for structure in best_structures(fold, trnas, posterior):
            assert not any(loop in structure for loop in ("()", "(.)", "(..)"))


def test_learn_gives_unrelated_rnas_a_folding_grammar(cli, tmp_path):
    fold = load_grammar("fold")
    drawn = sample(fold, 150, seed=0, max_length=50)
    drawn = drawn.take(drawn.lengths > 20)
    records = zip(range(len(drawn)), best_structures(fold, drawn, False))
    path = tmp_path / "rnas.dbn"
    path.write_text("".join(f">{k}\n{''.join(drawn.sentence(k))}\n{s}\n" for k, s in records))
    with warnings.catch_warnings(action="ignore"):
        done = cli("learn", path, "--structures", "--test", KNOWN, "-o", tmp_path / "g.pcfg")
    assert done.code == 0 and "kind: folding" in done.err and "on 40 test sequences" in done.err
    assert "pair" in load_grammar(tmp_path / "g.pcfg").ties


def test_a_grammar_that_guesses_new_words_still_does_after_refining(read):
    text = '#: unknown "?"\n#: extras {"new_words": "by form"}\n'
    text += "S -> W W\nW -> 'a' | '(' | '?-ing'"
    grammar, corpus = parse_grammar(text), read("(S (W a) (W a))\n", "t.mrg")
    refined = refine_known(grammar, corpus, Settings(steps=0)).grammar
    assert np.isfinite(syntagma.score(refined, ["a zorking", "-LRB- a"])).all()
    with pytest.warns(syntagma.InputWarning, match="rules for new words"):
        syntagma.train(grammar, corpus, iterations=1)
