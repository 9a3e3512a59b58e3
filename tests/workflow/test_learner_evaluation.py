import re

import numpy as np
import pytest

from syntagma import chart
from syntagma.corpus import Corpus
from syntagma.experiments.stages.training import adios, search
from syntagma.experiments.stages.training.learners import Draft, LearnedGrammar
from syntagma.grammar import load_grammar, parse_grammar


@pytest.fixture
def fixed_learners(monkeypatch):
    """The k-th learner or search gives the k-th of PARTS, whose length is its cost."""

    def learner(corpus, variant, part, seed):
        return LearnedGrammar(parse_grammar(PARTS[part]))

    def draft(corpus, variant, part, seed):
        return Draft(len(PARTS[part]), lambda: learner(corpus, variant, part, seed))

    monkeypatch.setattr(adios, "adios_learner", learner)
    monkeypatch.setattr(search, "search_rules", draft)
    monkeypatch.setattr(search, "warm_up", None)


PARTS = ["S -> 'a' 'b' | 'b' 'b' 'b'", "S -> 'a' 'a' 'b' 'b'", "S -> 'b' | 'b' 'a' | 'b' 'b'"]


@pytest.mark.parametrize("batch", [1, 2])
def test_a_cohort_accepts_what_any_learner_does(fixed_learners, run_experiment, tmp_path, batch):
    (tmp_path / "c").write_text("a b\na a b b\nb\nc\n")
    files = {"corpus": str(tmp_path / "c"), "test": str(tmp_path / "c")}
    run = run_experiment(method="adios", learners=3, batch=batch, **files)
    assert run.table("cohort").accepted.tolist() == [0.25, 0.5, 0.75]
    assert run.metric("coverage") == 0.75
    assert run.metric("bits_per_token") == pytest.approx(np.log2(6 * 3 * 9) / 10, rel=1e-5)
    bits = run.table("held_out").bits
    assert (2**bits).tolist() == pytest.approx([1 / 6, 1 / 3, 1 / 9, 0])
    saved = load_grammar(run.folder / "grammar.pcfg")
    assert 2 ** chart.score(saved, Corpus.from_sentences(["a b"])) == pytest.approx([1 / 6])
    novel = set((run.folder / "files" / "novel_sentences.txt").read_text().splitlines())
    assert novel == {"b b b", "b a", "b b"}


def test_a_cohorts_precision_is_the_mean(fixed_learners, run_experiment):
    run = run_experiment(method="adios", learners=3, teacher="anbn", sentences=1, trials=3)
    assert run.metric("precision") == pytest.approx((0.5 + 1 + 0) / 3, abs=0.02)
    assert len(run.table("splits")) == 3


@pytest.mark.parametrize("batch", [1, 3])
def test_otherwise_the_cheapest_part_is_kept(fixed_learners, run_experiment, batch):
    run = run_experiment(effort=3, teacher="anbn", trials=1, batch=batch)
    assert str(load_grammar(run.folder / "grammar.pcfg")) == f"{PARTS[1]} [1]"
    assert run.metric("precision") == 1


def test_a_fold_is_never_trained_on(run_experiment, tmp_path):
    (tmp_path / "c").write_text("".join(f"w{number}\n" * 2 for number in range(10)))
    run = run_experiment(method="train", grammar="dense", corpus=str(tmp_path / "c"), iterations=1)
    assert run.table("splits").coverage.tolist() == [0] * 5
    assert len(load_grammar(run.folder / "grammar.pcfg").terminals) == 10


def test_a_teacher_without_spaces(run_experiment, tmp_path):
    (tmp_path / "words").write_text("S -> 'ab' S | 'c'")
    (tmp_path / "letters").write_text("S -> 'a' 'b' S | 'c'")
    grammars = {"teacher": str(tmp_path / "words"), "grammar": str(tmp_path / "letters")}
    assert run_experiment(method="train", spaces=False, trials=1, **grammars).metric("f1") == 1


def test_memorising_raises_precision_but_not_novel_precision(run_experiment, tmp_path):
    """Nine tenths of what the learner generates is the one sentence that it was taught."""
    (tmp_path / "teacher").write_text("S -> 'a' 'b'")
    (tmp_path / "start").write_text("S -> 'a' 'b' [0.9] | 'b' [0.1]")
    grammars = {"teacher": str(tmp_path / "teacher"), "grammar": str(tmp_path / "start")}
    run = run_experiment(method="train", iterations=0, trials=1, **grammars)
    assert run.metric("precision") == pytest.approx(0.9, abs=0.04)
    assert run.metric("novel_precision") == 0
    assert "recall fell back on seen sentences" in run.report


def test_a_grammar_that_generates_nothing_new_has_no_novel_precision(run_experiment, tmp_path):
    (tmp_path / "start").write_text("S -> 'a' 'b'")
    run = run_experiment(method="train", grammar=str(tmp_path / "start"), teacher="anbn", trials=1)
    assert (run.metric("precision"), np.isnan(run.metric("novel_precision"))) == (1, True)
    assert "it generates no new ones" in run.report
    assert "fell back" not in run.report


def test_the_report(cli, run_experiment, inputs, tmp_path):
    cli("generate", inputs / "hairpin.pcfg", "-n", 60, "--fasta", "-o", tmp_path / "h.fa")
    name = "<b>$x$ & NA"
    run = run_experiment(
        name,
        method="train",
        grammar=str(inputs / "hairpin.pcfg"),
        corpus=str(tmp_path / "h.fa"),
        variants={"$\\frac{$": {}},
        published={"$\\frac{$": {"auc": 0.123}},
    )
    assert set(run.summary.experiment) == {name}
    assert run.summary.dropna().metric.tolist() == ["auc"]
    assert run.metric("auc", "$\\frac{$") > 0.5
    for expected in (
        "&lt;b&gt;$x$ &amp; NA",
        "dinucleotide-preserving",
        "published: 0.123",
        "%start S",
    ):
        assert expected in run.report
    assert "<b>" not in run.report
    assert all(
        link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="(.*?)"', run.report)
    )
    stems = {path.stem for path in (run.folder / "figures").glob("[!.]*")}
    assert len(list((run.folder / "figures").glob("[!.]*"))) == 3 * len(stems) > 0


def test_held_out_text_is_read_as_the_given_grammar_reads_it(run_experiment, tmp_path):
    """These are words to the reader, and bases to the grammar."""
    (tmp_path / "c").write_text("GGA UCC\nGCA UGC\n")
    (tmp_path / "t").write_text("GGA UCC\nCGA UCG\n")
    (tmp_path / "g").write_text("S -> 'g' S 'c' | 'c' S 'g' | 'a' 'u'")
    files = {"corpus": "c", "test": "t", "grammar": "g"}
    files = {setting: str(tmp_path / name) for setting, name in files.items()}
    run = run_experiment(method="train", tokens="words", **files)
    assert run.metric("coverage") == 1
    assert "also has 1 of the 2 test sequences" in run.report
    assert "Folds keep" not in run.report


def test_the_steps_folds_are_numbered_as_their_grammars_are(run_experiment, tmp_path):
    (tmp_path / "c").write_text("".join("a " * n + "b " * n + "\n" for n in range(1, 7)))
    corpus = str(tmp_path / "c")
    run = run_experiment(method="refine", grammar="anbn", corpus=corpus, folds=2, steps=0)
    assert set(run.table("fold_steps").fold) == {1, 2}
