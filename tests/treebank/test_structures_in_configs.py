"""`structures: true`, for each method that takes it."""

import numpy as np
import pytest
from naive_treebank import toy_treebank

import syntagma
from syntagma.base.errors import InputError


@pytest.fixture
def hairpins(tmp_path):
    """Unrelated RNAs, with a helix of G-C pairs among unpaired As and Us."""
    random, records = np.random.default_rng(0), []
    for number in range(16):
        before, loop, after = ("".join(random.choice(list("AU"), n)) for n in (number % 5, 4, 3))
        stem = "".join(random.choice(list("GC"), 4))
        bases = before + stem + loop + stem[::-1].translate(str.maketrans("GC", "CG")) + after
        records.append(f">h{number}\n{bases}\n{'.' * len(before)}((((....))))...\n")
    (tmp_path / "hairpins.dbn").write_text("".join(records))
    return str(tmp_path / "hairpins.dbn")


def test_learn_on_trees_beats_the_plain_grammar(run_experiment, tmp_path):
    toy_treebank(tmp_path / "toy.mrg", 300, seed=0)
    run = run_experiment(corpus=str(tmp_path / "toy.mrg"), structures=True, effort=1, folds=2)
    before, after = (run.metric("labelled_pooled_f1", stage) for stage in ("before", "after"))
    assert before + 0.03 < after and len(run.table("structures")) == 4
    assert "the plain treebank grammar has" in run.report and "figures/subtypes" in run.report
    grammar = syntagma.load_grammar(run.folder / "grammar.pcfg")
    assert syntagma.parse(grammar, ["the fox fed a hen ."])[0].label == "S"


def test_refine_reports_each_heuristics_f1(run_experiment, hairpins):
    settings = {"heuristics": ["evidence", "random"], "random_runs": 1, "steps": 1, "batch": 5}
    run = run_experiment(
        method="refine", grammar="g6", corpus=hairpins, structures=True, folds=2, **settings
    )
    assert all(run.metric("f1", s) > 0.8 for s in ("before", "after evidence", "after random"))
    assert run.table("known_steps").step.tolist() == [0, 1]
    assert "before refinement" in run.report and "auc" not in set(run.summary.metric)


def test_train_follows_the_structures(run_experiment, tmp_path):
    """The sentences alone cannot tell which way they branch."""
    (tmp_path / "g.cfg").write_text("S -> 'a' S | S 'a' | 'b' | 'a'")
    (tmp_path / "t.mrg").write_text("(S (S (S (A a) (A a)) (A a)) (A a))\n" * 3)
    files = {"grammar": str(tmp_path / "g.cfg"), "corpus": str(tmp_path / "t.mrg")}
    run = run_experiment(method="train", structures=True, test=files["corpus"], novel=0, **files)
    rules = {
        str(p): p.probability
        for p in syntagma.load_grammar(run.folder / "grammar.pcfg").productions
    }
    assert rules["S -> S 'a'"] > 2 * rules["S -> 'a' S"] and run.metric("f1") == 1


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"open": True}, "'open' cannot be used"),
        ({"kind": "language"}, "Drop 'kind'"),
        ({"corpus": None, "teacher": "anbn"}, "in place of 'teacher'"),
        ({"method": "refine", "grammar": "g6", "local": True}, "'local' cannot be used"),
        ({"corpus": "bundled:manual/manual.txt"}, "manual.txt has no trees"),
    ],
)
def test_what_cannot_go_with_structures_is_refused(run_experiment, hairpins, settings, message):
    settings = {k: v for k, v in ({"corpus": hairpins} | settings).items() if v}
    with pytest.raises(InputError, match=message):
        run_experiment(structures=True, **settings)
