import pytest

from syntagma.base.errors import InputError
from syntagma.corpus.write import write_sentences
from syntagma.grammar import load_grammar, sample


def test_repair_raises_held_out_coverage(run_experiment, tmp_path):
    write_sentences(sample(load_grammar("emile"), 40, 0), tmp_path / "text.txt")
    (tmp_path / "right.cfg").write_text("# judged right\nVt -> 'sees' | 'eats'\n")
    run = run_experiment(
        method="repair",
        grammar="emile",
        corpus=str(tmp_path / "text.txt"),
        delete=["Vt -> 'sees'", "NPa -> 'the' 'man'"],
        correct=str(tmp_path / "right.cfg"),
        folds=2,
    )
    assert run.metric("coverage", "before") < 0.7 and run.metric("coverage", "after") == 1
    assert run.table("deleted")["rank"].max() <= 10
    assert run.table("correct")["hypothesis"].tolist() == ["Vt -> 'sees'"]
    spread = run.table("distribution")
    assert (spread["rules"] + spread["lexical"]).sum() == run.metric("hypotheses")
    assert (run.folder / "figures" / "graph.png").exists()
    assert "sees" in load_grammar(run.folder / "grammar.pcfg").terminals


def test_a_grammar_with_no_failures_is_reported_so(run_experiment, tmp_path):
    (tmp_path / "text.txt").write_text("x\nx + y\n")
    run = run_experiment(
        method="repair", grammar="arith", corpus=str(tmp_path / "text.txt"), folds=0
    )
    assert run.metric("productions_added") == 0 and "Every sentence parses" in run.report


def test_deleting_an_absent_production_is_refused(run_experiment):
    with pytest.raises(InputError, match="has no production F -> 'w'"):
        run_experiment(method="repair", grammar="arith", delete=["F -> 'w'"])


def test_the_study_ranks_each_deletion(run_experiment):
    run = run_experiment(method="repair-study", grammar="palindrome", sentences=50, trials=3)
    assert run.table("ranks")["trial"].tolist() == [1, 2, 3]
    assert run.metric("top_ten") == run.metric("recall") == 1
