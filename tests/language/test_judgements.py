import io

import naive_language
import numpy as np
import pandas as pd
import pytest

from syntagma import adios
from syntagma.corpus import Corpus, write_corpus
from syntagma.grammar import load_grammar, sample
from syntagma.language_model.judging.input_module import InputModule
from syntagma.language_model.judging.items import as_known
from syntagma.language_model.spectra import dendrogram, spectra

pytestmark = pytest.mark.filterwarnings("ignore:.* derivations")

PAIRS = """paradigm,good,bad
agreement,the boy walks,the boy walk
agreement,some dogs see Mary,some dogs sees Mary
order,John feeds the cat,John the feeds cat
unknown,the cat sleeps,the zebra sleeps
tie,a girl sings,a girl sings
"""


@pytest.fixture(scope="module")
def english(tmp_path_factory):
    path = tmp_path_factory.mktemp("judge") / "english.txt"
    write_corpus(sample(load_grammar("english"), 400, 0, max_length=12), path)
    return path


@pytest.fixture
def judged(cli, english, tmp_path):
    def run(items, *flags):
        (tmp_path / "items.csv").write_text(items)
        return cli("judge", english, tmp_path / "items.csv", *flags)

    return run


def table(outcome):
    return pd.read_csv(io.StringIO(outcome.out), sep="\t", keep_default_na=False)


def test_input_module_equals_the_recursion_over_spans():
    grammar = load_grammar("ta1")
    model = adios.learn(sample(grammar, 150, 0, max_length=20), seed=0)
    random, sentences = np.random.default_rng(0), []
    for words in sample(grammar, 6, 1, max_length=11).sentences():
        place = random.integers(len(words))
        sentences += [words, words[::-1], (*words[:place], "new", *words[place + 1 :])]
    expected = [
        naive_language.activation(model.corpus.vocabulary, model.units, words)
        for words in sentences
    ]
    assert len(set(expected)) > 6
    scores = InputModule(model.corpus, model.units).score(Corpus.from_sentences(sentences))
    assert scores == pytest.approx(expected)


@pytest.mark.parametrize("method", ["combined", "structured", "bigram"])
def test_minimal_pairs(judged, method):
    verdicts = table(judged(PAIRS, "--method", method))
    assert list(verdicts["choice"]) == ["good"] * 4 + [""]
    assert list(verdicts["credit"]) == [1, 1, 1, 1, 0.5]


@pytest.mark.parametrize("method", ["trigram", "grammar"])
def test_word_order_is_judged(judged, method):
    verdicts = table(judged(PAIRS, "--method", method)).set_index("paradigm")
    assert verdicts["choice"]["order"] == "good"


def test_summary_counts_a_tie_as_a_guess_and_as_unanswered(judged):
    summary = table(judged(PAIRS, "--summary", "--method", "classes"))
    assert list(summary["paradigm"]) == ["all", "agreement", "order", "unknown", "tie"]
    assert [float(cell) for cell in summary.iloc[0, 1:]] == [5, 0.9, 0.8, 1]


def test_multiple_choice_with_answers_by_text_by_number_or_absent(judged):
    items = """sentence,Choice 1,Choice 2,Choice 3,answer
    The boys __.,walks,walk,the,walk
    __ girl sees John.,some,who,a,3
    Mary __ the dog.,feed,feeds,,
    """
    verdicts = table(judged(items, "--method", "classes"))
    assert list(verdicts["choice"]) == ["walk", "a", "feeds"]
    assert list(verdicts["credit"]) == ["1", "1", ""]


def test_items_are_split_as_the_training_text_is():
    vocabulary = {"isn't", "it", "?", "Mr.", "John"}
    words = [w for token in ("Isn’t", '"it?"', "Mr.", "John.") for w in as_known(token, vocabulary)]
    assert words == ["isn't", "it", "?", "Mr.", "John"]


def test_with_prose_the_items_are_split_at_hyphens_too(cli, tmp_path):
    text, items = tmp_path / "prose.txt", tmp_path / "items.csv"
    text.write_text("The well-known dog barks. A well-known cat sleeps.\n")
    items.write_text("good,bad\nThe well-known cat barks.,The known-well cat barks.\n")
    outcome = cli("judge", text, items, "--prose", "--method", "bigram")
    assert list(table(outcome)["choice"]) == ["good"]
    assert "do not occur" not in outcome.err


@pytest.mark.parametrize(
    ("items", "message"),
    [
        ("right,wrong\na,b\n", "must name the columns"),
        ("good,bad\n", "no items"),
        ("good,bad\nthe boy,\n", "line 2: 'bad' is empty"),
        ("sentence,choice1,choice2\nthe boy,a,b\n", "0 blanks"),
        ("sentence,choice1,choice2,answer\nthe __,boy,cat,dog\n", "not among the choices"),
        ("good,bad\nder Hund,Hund der\n", "none of its words"),
    ],
)
def test_bad_items_are_refused(judged, items, message):
    outcome = judged(items)
    assert (outcome.code, outcome.out) == (2, "")
    assert "items.csv" in outcome.err
    assert message in outcome.err


def test_judge_experiment(run_experiment, english, tmp_path):
    (tmp_path / "items.csv").write_text(PAIRS)
    run = run_experiment(
        method="judge",
        corpus=str(english),
        items=str(tmp_path / "items.csv"),
        sizes=[100, 1000],
        variants={"classes": {"scorer": "classes"}, "module": {"scorer": "input-module"}},
    )
    assert run.metric("accuracy", "classes") == 0.9
    assert list(run.table("sizes")["sentences"]) == [100, 400] * 2


def test_spectra_sum_to_one_and_join_the_nearest_first():
    shares = spectra({"a": {"TT": 3, "TET": 1}, "b": {"PE": 5}, "c": {"TT": 8}})
    assert list(shares.columns) == ["TT", "PE", "TET"]
    assert list(shares.loc["a"]) == [0.75, 0, 0.25]
    assert dendrogram(shares)[0] == pytest.approx([0, 2, 0.25 * 2**0.5, 2])


def test_spectra_experiment_groups_samples_of_one_language(run_experiment, tmp_path):
    texts = {}
    for seed, name in enumerate(["ta1", "dyck2", "ta1"]):
        texts[f"{name}-{seed}"] = str(tmp_path / f"{seed}.txt")
        write_corpus(sample(load_grammar(name), 400, seed, max_length=25), tmp_path / f"{seed}.txt")
    run = run_experiment(method="spectra", texts=texts)
    joined = pd.read_csv(run.folder / "figures" / "dendrogram.tsv", sep="\t")
    assert joined["cluster"][0] == "ta1-0 + ta1-2"
