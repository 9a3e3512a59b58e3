import re

import pandas as pd
import pytest

from syntagma.experiments.chains import CHAINS
from syntagma.experiments.report.answers import ANSWERS, answers
from syntagma.experiments.report.tables import number_format
from syntagma.experiments.schema import method_names
from syntagma.experiments.stages.findings import Findings
from syntagma.experiments.stages.pictures import DRAWINGS
from syntagma.experiments.variant import Experiment, Variant
from syntagma.figures.language import perplexity_picture
from syntagma.figures.learners import learner_pictures
from syntagma.figures.style import style
from syntagma.figures.trees import tree_figure


def test_every_method_has_rules_pictures_and_an_answer():
    assert set(CHAINS) == set(DRAWINGS) == set(ANSWERS) == set(method_names())


@pytest.mark.parametrize(
    ("name", "values", "texts"),
    [
        ("f1", [1, 0], ["1.000", "0.000"]),
        ("rules", [1200, 7], ["1,200", "7"]),
        ("rules", [41.25, 7, float("nan")], ["41.2", "7.0", ""]),
        ("gap", [0.00123, 0.0004], ["0.00123", "0.00040"]),
    ],
)
def test_a_columns_numbers_have_the_same_decimals(name, values, texts):
    assert list(map(number_format(name, values), values)) == texts


@pytest.mark.parametrize(
    ("after", "words"),
    [(0.95, "raises the held-out AUC from 0.900 to 0.950"), (0.8, "lowers"), (0.901, "the same")],
)
def test_an_answer_follows_the_numbers(after, words):
    variant = Variant("refine", {"heuristics": ["chi2"]}, {}, 0, "")
    findings = Findings([("before", "auc", 0.9), ("after", "auc", after)])
    ((_, sentence),) = answers(Experiment("x", (variant,)), {"default": findings})
    assert words in sentence


def test_many_variants_are_answered_by_the_best_and_the_worst():
    shares = {"a": 0.5, "b": 0.999, "c": 0.25, "d": 0.5, "e": 0.5}
    variants = tuple(Variant("adios", {}, {}, 0, "", name, name) for name in shares)
    found = {name: Findings([("", "rules", 1), ("", "coverage", p)]) for name, p in shares.items()}
    best, worst = answers(Experiment("x", variants, titles={"c": "Third"}), found)
    assert (best[0], worst[0]) == ("The best of 5, b", "The worst, Third")
    assert "over 99%" in best[1] and "25%" in worst[1]


def test_the_first_table_answers_and_one_point_is_not_plotted(run_experiment):
    variants = {"a": {"title": "The <true> grammar"}}
    run = run_experiment(
        method="train", grammar="anbn", teacher="anbn", trials=2, variants=variants
    )
    first = re.search(r"<table.*?</table>", run.report, re.S)[0]
    assert "How well does this grammar" in first and "F1 1.00" in first
    assert "<td>The &lt;true&gt; grammar</td>" in run.report
    assert set(run.summary.variant) == {"a"}
    assert "figures/precision_recall" not in run.report and "figures/parse" in run.report
    drawn = pd.read_csv(run.folder / "figures" / "parse.tsv", sep="\t")
    assert set(drawn.variant) == {"a"}


def test_the_words_under_a_tree_are_level_and_apart():
    nodes = [("S", "P", 0), ("extraordinarily", "T", 1), ("A_LONG_NAME", "P", 1), ("a", "T", 2)]
    nodes += [("E1", "E", 1), ("cat", "T", 2), ("dog", "T", 2), ("incomprehensibilities", "T", 1)]
    with style():
        figure = tree_figure(
            pd.DataFrame(nodes, columns=["label", "kind", "depth"]).assign(factor="")
        )
        figure.draw_without_rendering()
        texts = figure.axes[0].texts
        boxes = [text.get_window_extent() for text in texts]
    assert {text.get_rotation() for text in texts} == {0}
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)


def test_a_legend_has_each_variants_whole_name():
    names = ["default window", "_mine"]
    table = pd.DataFrame({"variant": names, "model": "m", "perplexity": 2, "accepted": 0.5})
    with style():
        (cohort,) = learner_pictures({"splits": table, "cohort": table.assign(learners=2)}, {})
        pictures = cohort, perplexity_picture(table)
    for picture in pictures:
        assert [text.get_text().strip() for text in picture.figure.legends[0].texts] == names


def titles_of(method, settings, metrics_of):
    """Of the answers for the variants 1 to 5."""
    variants = tuple(Variant(method, settings, {}, 0, "", name, name) for name in "12345")
    found = {v.name: Findings(metrics_of(int(v.name) / 10)) for v in variants}
    return [title for title, _ in answers(Experiment("x", variants), found)]


@pytest.mark.parametrize(
    ("method", "settings", "metrics_of"),
    [
        (
            "refine",
            {"heuristics": ["chi2", "random"]},
            lambda p: [("before", "auc", 0), ("after chi2", "auc", p), ("after random", "auc", -p)],
        ),
        ("classify", {}, lambda p: [("motifs", "accuracy", p), ("kmers", "f1", -p)]),
        ("train", {}, lambda p: [("", "rules", 1), ("", "coverage", 1), ("", "auc", p)]),
        (
            "scan",
            {"calls": [10, 20]},
            lambda p: [
                *(("", name, p) for name in ("hits", "hits_by_chance", "recall_at_20")),
                ("", "recall_at_10", -p),
            ],
        ),
    ],
)
def test_variants_are_ranked_by_what_their_sentences_say(method, settings, metrics_of):
    assert titles_of(method, settings, metrics_of) == ["The best of 5, 5", "The worst, 1"]


def test_equal_variants_have_no_best():
    titles = titles_of("train", {}, lambda _: [("", "rules", 1), ("", "coverage", 1)])
    assert titles == ["The first of 5, 1"]


@pytest.mark.parametrize(
    ("method", "settings", "metrics", "words"),
    [
        ("train", {}, {"rules": 9, "coverage": 1, "coverage_sd": 0}, "a fold's grammar has 9"),
        ("adios", {"learners": 3}, {"rules": 9, "coverage": 1}, "9 rules a learner"),
        ("repair-study", {}, {"top_ten": 0.998}, "Over 99%"),
    ],
)
def test_an_answer_claims_no_more_than_was_measured(method, settings, metrics, words):
    findings = Findings([("", *metric) for metric in metrics.items()])
    experiment = Experiment("x", (Variant(method, settings, {}, 0, ""),))
    assert words in answers(experiment, {"default": findings})[0][1]


def test_grammars_of_earlier_settings_are_left_out(run_experiment, tmp_path):
    (tmp_path / "c").write_text("a b\na a b b\na a a b b b\n")
    corpus = str(tmp_path / "c")
    first = run_experiment(method="train", grammar="anbn", corpus=corpus, folds=2)
    second = run_experiment(method="search-path", corpus=corpus)
    for text in ("%start", "grammars/all.pcfg", "grammars/fold-2.pcfg"):
        assert text in first.report and text not in second.report
