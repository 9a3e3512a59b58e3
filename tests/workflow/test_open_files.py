"""What the rules pass to each other."""

from dataclasses import fields, replace

import numpy as np
import pandas as pd
import pytest
from snakemake_runs import make_project
from whole_runs import run_targets, run_workflow

from syntagma import chart
from syntagma.base.bundle import ROOT
from syntagma.base.sources import closure
from syntagma.corpus import Corpus, read_corpus
from syntagma.corpus.read import parse_corpus
from syntagma.experiments.parsed import read_parsed, write_parsed
from syntagma.experiments.stages.findings import Findings, read_findings, write_findings
from syntagma.grammar import load_grammar

REFINE = {"method": "refine", "grammar": "english", "corpus": "my corpus.txt", "folds": 2}


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(make_project(tmp_path))
    return tmp_path


@pytest.mark.parametrize(
    "corpus",
    [
        parse_corpus(">a fold=1\nGGGAAACCCN\n(((...))).\n>b\nACGU\n....\n"),
        replace(parse_corpus(">p\nMKVLWX\n>q\nMK\n").take([1, 0]), weights=np.array([0.1, 2])),
        parse_corpus('\nx > 007\n\nNA "é" #\n'),
        parse_corpus("(S (NP (N a)) (VP (V b)))\n(S (N c) (V d))\n"),
        Corpus.from_sentences([["a", "b"], [], ["ǵ"]], kind="letters"),
        Corpus.from_sentences(["", "ac", ""], kind="dna"),
    ],
)
def test_a_corpus_comes_back_whole(corpus, tmp_path):
    write_parsed(corpus, tmp_path)
    back = read_parsed(tmp_path)
    for field in fields(Corpus):
        ours, theirs = getattr(corpus, field.name), getattr(back, field.name)
        assert type(ours) is type(theirs) and np.array_equal(ours, theirs), field.name


def test_findings_come_back_to_the_last_digit(tmp_path):
    table = pd.DataFrame(
        {
            "text": ["NA", "007", "", 'a\t"b'],
            "bits": [0.1 + 0.2, -np.inf, np.nan, 1e-300],
            "rank": pd.array([1, None, 3, 4], "Int64"),
            "kept": [True, False, True, True],
        }
    )
    findings = Findings([("1.10", "f1", 1 / 3)], {"t": table}, {"a.txt": "x\r\n"}, ["A note."])
    write_findings(findings, tmp_path / "out")
    back = read_findings(tmp_path / "out")
    pd.testing.assert_frame_equal(back.tables["t"], table, check_exact=True)
    assert replace(back, tables={}) == replace(findings, tables={})


def test_one_folds_grammar_is_made_by_its_path(project):
    config = {"experiments": {"x": REFINE | {"steps": 1}}}
    scripts = run_targets(config, project, "results/x/grammars/fold-2.pcfg")
    assert (scripts.count("fit_em"), scripts.count("expand"), scripts[-1]) == (1, 1, "expand")
    start, fold = load_grammar("english"), load_grammar("results/x/grammars/fold-2.pcfg")
    assert len(fold.nonterminals) == len(start.nonterminals) + 1


def test_held_out_scores_are_those_of_the_folds_grammars(project):
    experiment = REFINE | {"score": "probability", "steps": 1, "batch": 3}
    run = run_workflow({"experiments": {"x": experiment}}, project / "results")
    corpus, scores = read_corpus("my corpus.txt"), run.table("held_out").query("set == 'corpus'")
    assert sorted(scores.id) == list(range(1, len(corpus) + 1))
    for split, rows in scores.groupby("split"):
        grammar = load_grammar(run.folder / "grammars" / f"{split.replace(' ', '-')}.pcfg")
        assert chart.score(grammar, corpus.take(rows.id - 1)) == pytest.approx(rows.after.tolist())
    for path in (project / "results" / "_work").rglob("*"):
        assert path.is_dir() or "\0" not in path.read_text(encoding="utf-8")


def test_another_test_file_retrains_nothing(project):
    (project / "test.txt").write_text("John sleeps\n")
    adios = {"method": "adios", "corpus": "my corpus.txt", "learners": 2}
    run_targets({"experiments": {"x": adios | {"test": "my corpus.txt"}}}, project)
    scripts = run_targets({"experiments": {"x": adios | {"test": "test.txt"}}}, project)
    assert "score_held_out" in scripts
    assert not {"adios_learners", "merge_cohort"} & set(scripts)


def test_a_warning_about_the_folds_reaches_the_report(project):
    (project / "same.txt").write_text("John sleeps\n" * 6)
    experiment = {"method": "train", "grammar": "english", "corpus": "same.txt", "folds": 2}
    run = run_workflow({"experiments": {"x": experiment}}, project / "results")
    assert "too many sequences are related" in run.report


def test_no_training_script_imports_scoring_or_drawing_code():
    """Its digest would then change with that code, and retrain."""
    scripts = list((ROOT / "workflow" / "scripts").glob("*.py"))
    training = [path for path in scripts if "stages.training" in path.read_text()]
    assert len(training) > 10
    for script in training:
        folders = {path.parent.name for path in closure(script)}
        assert not folders & {"scoring", "figures", "report"}, script.name
