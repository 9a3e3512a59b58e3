"""`kind` in a config: the checkpoint, the language learner's rules, and a treebank as the test."""

from types import SimpleNamespace

import pytest

import syntagma
from syntagma.base.bundle import ROOT
from syntagma.base.errors import InputError
from syntagma.base.seeds import derive
from syntagma.experiments.plan import WorkflowPlan
from syntagma.experiments.stages.splits import split_seed
from syntagma.induce.language import learner

MANUAL = "bundled:manual/manual.txt"
JOB = SimpleNamespace(experiment="x", variant="default")


def plan_of(**settings):
    return WorkflowPlan({"experiments": {"x": {"corpus": MANUAL, "folds": 0} | settings}})


@pytest.mark.parametrize(
    ("settings", "searches", "learners"),
    [
        ({"effort": 4}, 4, 0),
        ({"open": True}, 4, 0),
        ({"referee": "python"}, 4, 0),
        ({"start": "flat"}, 4, 0),
        ({"from": "anbn"}, 4, 0),
        ({"corpus": None, "teacher": "ta1", "trials": 1}, 4, 0),
        ({"kind": "language"}, 0, 16),
        ({"kind": "language", "effort": 50}, 0, 200),
    ],
)
def test_settings_that_settle_the_kind(settings, searches, learners):
    plan = plan_of(**settings)
    assert plan.choices(JOB) == []
    assert len(plan.outputs_of("search_rules")(JOB)) == searches
    assert len(plan.outputs_of("language_learners")(JOB)) == learners


def test_resources_do_not_wait_for_the_choice():
    plan, job = plan_of(), SimpleNamespace(**vars(JOB), step="distil_cohort", job="all")
    assert plan.choices(JOB) and plan.runtime(JOB, 1) > plan.runtime(job, 1) > 0


def test_a_setting_of_the_search_is_refused_for_a_language():
    with pytest.raises(InputError, match=r"experiment 'x'.*'start' applies only to the kind rules"):
        plan_of(kind="language", start="flat")


def test_real_text_gets_the_grammar_of_one_process(run_experiment, tmp_path, monkeypatch):
    monkeypatch.setattr(learner, "LEARNER_BATCHES", 10)
    monkeypatch.setattr(learner, "BATCHES", 10)
    lines = (ROOT / "resources" / "data" / "manual" / "manual.txt").read_text().splitlines()
    (path := tmp_path / "text.txt").write_text("\n".join(lines[:150]))
    run = run_experiment(corpus=str(path), folds=0, batch=9, novel=0)
    assert (run.scripts.count("language_learners"), run.scripts.count("distil_cohort")) == (2, 1)
    assert "an open language" in run.report and "figures/phrases" in run.report
    classes = run.table("outline").query("what == 'class'").name
    assert "THE" in set(classes) and len(classes) == run.metric("word_classes")
    seed = derive(split_seed(SimpleNamespace(seed=0), "all"), "learn")
    alone = learner.learn(syntagma.read_corpus(path), seed=seed)
    merged = syntagma.load_grammar(run.folder / "grammar.pcfg")
    assert [p[:2] for p in merged.productions] == [p[:2] for p in alone.productions]
    assert merged.probabilities == pytest.approx(alone.probabilities)


def test_a_small_language_goes_to_the_search(run_experiment, tmp_path):
    (path := tmp_path / "text.txt").write_text("a b\na a b b\na a a b b b\n")
    run = run_experiment(corpus=str(path), folds=0, batch=4, novel=0)
    assert "search_rules" in run.scripts and "language_learners" not in run.scripts
    assert "a small language" in run.report
    assert run_experiment(corpus=str(path), folds=0, batch=4, novel=0).scripts == []


def test_a_treebank_as_the_test(run_experiment, tmp_path):
    """The grammar finds both brackets of the first tree. It has two in the second, one right."""
    (tmp_path / "text").write_text("a b\na a b b\n")
    (tmp_path / "gold.mrg").write_text("(S a (X a (X a b) b) b)\n(S (X a a) (X a b) (X b b))\n")
    files = {"corpus": str(tmp_path / "text"), "test": str(tmp_path / "gold.mrg")}
    run = run_experiment(method="train", grammar="anbn", novel=0, **files)
    assert run.metric("precision") == pytest.approx((1 + 1 / 2) / 2)
    assert run.metric("recall") == pytest.approx((1 + 1 / 3) / 2)
    assert run.metric("right_branching_f1") == pytest.approx((0 + 2 / 7) / 2, abs=1e-6)
    assert "always branching" in run.report and "figures/brackets" in run.report
