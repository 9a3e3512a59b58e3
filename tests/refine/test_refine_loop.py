"""Whole refinements: the library, the command and the method."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from syntagma.base.bundle import RESOURCES
from syntagma.base.errors import InputWarning
from syntagma.chart import score
from syntagma.corpus import Corpus, read_corpus, write_corpus
from syntagma.evaluate.pooling import mean_auc, pooled
from syntagma.grammar import format_grammar, load_grammar, parse_grammar, sample
from syntagma.refine import Settings, loop, refine
from syntagma.refine.discriminate import discriminate
from syntagma.refine.held_out import all_folds, first_fold

FIGURE_1 = "S -> 'a' X | 'b' X\nX -> 'a' | 'b'\n"
ECOCYC = RESOURCES / "data" / "ecocyc" / "ecocyc.p45"
VERBS = "V -> 'sees' | 'likes' | 'hears' | 'finds' | 'needs' | 'helps' | 'feeds' | 'calls'"
FLAT = f"S -> N V N\nN -> 'she' | 'her' | 'it'\n{VERBS}\n"
CASES = f"""
S -> SUBJECT V OBJECT
SUBJECT -> 'she' | 'it'
OBJECT -> 'her' | 'it'
{VERBS}
"""


@pytest.fixture(scope="module")
def terminators():
    return read_corpus(f"{ECOCYC}.pos.fa").take(range(120))


@pytest.mark.parametrize("heuristic", ["chi2", "kl", "evidence", "random"])
def test_figure_1(heuristic):
    corpus = Corpus.from_sentences(["a a", "b b"])
    result = refine(parse_grammar(FIGURE_1), corpus, Settings(heuristic, steps=2, pseudocount=0))
    assert 2 ** score(result.stages[0].grammar, corpus) == pytest.approx([1 / 4, 1 / 4])
    assert 2 ** score(result.grammar, corpus) == pytest.approx([1 / 2, 1 / 2])


@pytest.mark.parametrize("heuristic", ["chi2", "kl", "evidence"])
def test_the_first_step_finds_the_u_tract(heuristic):
    corpus, settings = read_corpus(f"{ECOCYC}.pos.fa"), Settings(heuristic, steps=1, local=True)
    step = refine(load_grammar("terminator-2001"), corpus, settings).stages[1].step
    assert step.place.endswith("in SUFFIX")
    assert step.difference.startswith("U ")


def test_held_out_likelihood_keeps_the_real_split_and_no_other():
    corpus = sample(parse_grammar(CASES), 300, seed=0)
    assert refine(parse_grammar(FLAT), corpus, Settings()).kept == 1
    for heuristic in ("evidence", "chi2"):
        flat = sample(parse_grammar(FLAT), 300, seed=0)
        assert refine(parse_grammar(FLAT), flat, Settings(heuristic)).kept == 0


def test_with_negatives_only_a_step_that_raises_the_auc_is_kept():
    flat, corpus = parse_grammar(FLAT), sample(parse_grammar(CASES), 300, seed=0)
    result = refine(flat, corpus, Settings(), sample(flat, 300, seed=1))
    assert result.kept == 1
    assert result.stages[1].held_out_auc > result.stages[0].held_out_auc + 0.1
    # The split is as likely as before, but it gains these negatives more than the positives.
    negatives, settings = Corpus.from_sentences(["she sees her"] * 30), Settings(log_odds=False)
    result = refine(flat, corpus, settings, negatives)
    assert result.stages[1].held_out_bits > result.stages[0].held_out_bits + 0.5
    assert result.kept == 0
    em_alone = refine(flat, corpus, replace(settings, steps=0), negatives).grammar
    assert format_grammar(result.stages[0].grammar) == format_grammar(em_alone)


def test_where_the_auc_cannot_rise_likelihood_decides():
    corpus, negatives = sample(parse_grammar(CASES), 300, seed=0), ["she it her"] * 30
    result = refine(parse_grammar(FLAT), corpus, Settings(), Corpus.from_sentences(negatives))
    assert (result.stages[0].held_out_auc, result.kept) == (1, 1)


def test_no_fold_has_a_copy_of_its_held_out_sentences():
    corpus = Corpus.from_sentences([f"w{number} x" for number in range(40)] * 5)
    folds = all_folds(corpus, seed=0)
    assert [len(fold.held_out) for fold in folds] == [40] * 5
    for training, held_out in (*folds, first_fold(corpus, seed=0)):
        assert not set(training.sentences()) & set(held_out.sentences())


def test_a_few_sentences_said_often_are_judged_by_evidence_alone():
    result = refine(parse_grammar(FIGURE_1), Corpus.from_sentences(["a a", "b b"] * 50), Settings())
    assert (result.kept, result.stages[1].held_out_bits) == (1, None)


def test_a_needless_distinction_is_merged():
    words = " | ".join(f"'{word}'" for word in "abcdef")
    grammar = parse_grammar(f"S -> A B\nA -> {words}\nB -> {words}")
    result = refine(grammar, sample(grammar, 2000, seed=0), Settings())
    assert result.grammar.nonterminals == ("S", "A")


@pytest.mark.parametrize(
    ("settings", "negatives"),
    [
        (Settings(local=True), None),
        (Settings(local=True), f"{ECOCYC}.neg.fa"),
        (Settings("random", 5, local=True), None),
    ],
)
def test_a_killed_run_resumes_with_the_same_result(
    terminators, settings, negatives, tmp_path, monkeypatch
):
    negatives = negatives and read_corpus(negatives)
    task = load_grammar("terminator-2001"), terminators, settings, negatives
    whole, real, taken, path = refine(*task), loop._move, [], tmp_path / "checkpoint"

    def move(*arguments):
        taken.append(arguments[-1])
        if taken[-1] == 3 and taken.count(3) == 1:
            raise KeyboardInterrupt
        return real(*arguments)

    monkeypatch.setattr(loop, "_move", move)
    with pytest.raises(KeyboardInterrupt):
        refine(*task, checkpoint=path)
    resumed = refine(*task, checkpoint=path)
    assert taken == sorted(taken) and taken[-1] > 3
    assert format_grammar(resumed.grammar) == format_grammar(whole.grammar)
    assert resumed.rows() == whole.rows()


def test_a_stale_or_damaged_checkpoint_is_not_used(tmp_path):
    grammar, path = parse_grammar(FIGURE_1), tmp_path / "checkpoint"
    corpus, settings = Corpus.from_sentences(["a a", "b b"]), Settings(steps=1, pseudocount=0)
    refine(grammar, corpus, replace(settings, pseudocount=9), checkpoint=path)
    for _ in ("stale", "damaged"):
        with pytest.warns(InputWarning, match="afresh"):
            result = refine(grammar, corpus, settings, checkpoint=path)
        assert score(result.grammar, corpus) == pytest.approx([-1, -1])
        path.write_text(path.read_text()[:-20])


@pytest.mark.parametrize("name", ["hairpin", "g6"])
def test_the_discriminative_gradient(name, terminators, monkeypatch):
    def minimize(function, start, **_):
        point, direction = np.random.default_rng(0).normal(0, 0.1, (2, len(start)))
        rise = function(point + 1e-4 * direction)[0] - function(point - 1e-4 * direction)[0]
        slopes.extend([rise / 2e-4, function(point)[1] @ direction])
        return SimpleNamespace(x=start)

    slopes, negatives = [], read_corpus(f"{ECOCYC}.neg.fa")
    monkeypatch.setattr("syntagma.refine.discriminate.minimize", minimize)
    discriminate(load_grammar(name), terminators, negatives.take(range(40)), Settings(local=True))
    assert slopes[0] == pytest.approx(slopes[1], rel=1e-4)


def test_discriminative_training_is_kept_only_where_it_helps():
    def language(p):  # The classes differ in their first word, but the second weighs more.
        tags = " | ".join(f"'w{number}'" for number in range(10))
        rules = f"X -> 'a' [{p}] | 'b' [{1 - p}]\nY -> 'c' [0.8] | 'd' [0.2]\nTAG -> {tags}"
        return parse_grammar(f"S -> X Y TAG TAG TAG\n{rules}")

    positives, settings = sample(language(0.75), 1000, seed=0), Settings(log_odds=False)
    for p, helps in ((0.25, True), (0.75, False)):
        negatives = sample(language(p), 1000, seed=1)
        assert refine(language(0.5), positives, settings, negatives).discriminative == helps


def test_the_bundled_terminator_is_what_its_command_builds(cli):
    flags = "--local", "--pseudocount", 20, "--steps", 0
    built = cli("refine", "terminator-untrained", f"{ECOCYC}.pos.fa", *flags)
    new, bundled = parse_grammar(built.out), load_grammar("terminator")
    assert [rule[:2] for rule in new.productions] == [rule[:2] for rule in bundled.productions]
    assert new.extras == bundled.extras == {"scan": "terminator", "local": True}
    assert new.probabilities == pytest.approx(bundled.probabilities, abs=1e-4)


def test_the_command_writes_a_grammar_and_a_table_and_no_checkpoint(cli, tmp_path):
    (tmp_path / "g").write_text(FIGURE_1)
    (tmp_path / "in").write_text("a a\nb b\nb c\n")
    flags = "--steps", 3, "--pseudocount", 0, "--table", tmp_path / "steps", "-o", tmp_path / "out"
    result = cli("refine", tmp_path / "g", tmp_path / "in", *flags)
    assert "line 3" in result.err and "stopped after step 1" in result.err
    assert load_grammar(tmp_path / "out").nonterminals == ("S", "X", "X^2")
    assert "S -> 'a' [X]" in (tmp_path / "steps").read_text()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["g", "in", "out", "steps"]


def test_the_command_refuses_what_it_cannot_use(cli, inputs, tmp_path):
    out, windows = tmp_path / "out", f"{ECOCYC}.pos.fa"
    for arguments, message in [
        ((inputs / "hairpin.pcfg", windows), "pass --local"),
        (("hairpin", windows, "--negatives", inputs / "protein.fa"), "is not a nucleotide"),
        (("hairpin", windows, "--table", out), "named twice"),
    ]:
        result = cli("refine", *arguments, "-o", out)
        assert result.code == 2 and message in result.err
        assert not list(tmp_path.iterdir())


def test_pooling_and_the_interval():
    folds = [
        (np.array([[1.0], [3.0]]), np.array([[2.0], [2.0]])),
        (np.ones((1, 1)), np.zeros((1, 1))),
    ]
    assert [side.tolist() for side in pooled(folds, 1)] == [[3, 1], [2, 0]]
    mean, margin = mean_auc([pooled(folds, 0), pooled(folds, 1)])
    assert (mean, margin) == pytest.approx((0.625, 12.7062 * 0.125), abs=1e-4)


def test_the_method_with_positives_alone(run_experiment, terminators, tmp_path):
    write_corpus(terminators, tmp_path / "pos.fa")
    run = run_experiment(
        method="refine",
        grammar="terminator-2001",
        corpus=str(tmp_path / "pos.fa"),
        local=True,
        heuristics=["evidence", "random"],
        random_runs=2,
        steps=2,
    )
    assert run.metric("auc", "after evidence") > run.metric("auc", "before") > 0.6
    assert "dinucleotide shuffle" in run.report
    assert len(load_grammar(run.folder / "grammar.pcfg").nonterminals) == 13
    assert run.table("auc_by_step").query("heuristic == 'random'")["low"].notna().all()
    drawn = {path.stem for path in (run.folder / "figures").glob("*.png")}
    assert drawn == {"roc", "auc-by-step", "steps", "parses"}


def test_the_method_on_whole_sentences(run_experiment, tmp_path):
    (tmp_path / "flat.pcfg").write_text(FLAT)
    write_corpus(sample(parse_grammar(CASES), 300, seed=0), tmp_path / "text.txt")
    run = run_experiment(
        method="refine", grammar=str(tmp_path / "flat.pcfg"), corpus=str(tmp_path / "text.txt")
    )
    assert run.metric("bits_per_token", "after") < run.metric("bits_per_token", "before") - 0.2
    assert "random order" in run.report


@pytest.mark.parametrize("heuristic", ["chi2", "random"])
def test_a_corpus_too_small_to_split_stops_on_the_evidence(heuristic):
    corpus = Corpus.from_sentences(["she sees it", "it likes her", "her sees she"])
    assert refine(parse_grammar(FLAT), corpus, Settings(heuristic)).kept == 0


def test_the_method_batches_and_scores_negatives_by_fold(run_experiment, tmp_path):
    tags = [f"w{number}" for number in range(10)]  # Equal sentences would share a fold.
    tag_rules = "TAG -> " + " | ".join(f"'{tag}'" for tag in tags)
    (tmp_path / "g.pcfg").write_text(f"TAGGED -> S TAG\n{FIGURE_1}{tag_rules}")
    (tmp_path / "pos.txt").write_text("".join(f"a a {tag}\nb b {tag}\n" for tag in tags))
    (tmp_path / "neg.txt").write_text("".join(f"a b {tag}\nb a {tag}\n" for tag in tags) + "new")
    files = {"grammar": "g.pcfg", "corpus": "pos.txt", "negatives": "neg.txt"}
    paths = {setting: str(tmp_path / name) for setting, name in files.items()}
    run = run_experiment(method="refine", steps=1, batch=4, **paths)
    assert run.metric("auc", "before") < 0.6 < 0.95 < run.metric("auc", "after")
    assert "No negatives" not in run.report
