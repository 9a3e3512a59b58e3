import io

import naive_language
import numpy as np
import pandas as pd
import pytest

from syntagma.corpus import Corpus, read_corpus, write_corpus
from syntagma.grammar import load_grammar, sample
from syntagma.induce.language.clustering import start_partition
from syntagma.induce.language.clustering_kernels import exchange
from syntagma.language_model.comparison import Recipe, train_models
from syntagma.language_model.models import clustering, lstm
from syntagma.language_model.models.interpolation import fit_weights
from syntagma.language_model.models.kneser_ney import KneserNey
from syntagma.language_model.text import Text, Vocabulary, perplexity

pytestmark = pytest.mark.filterwarnings("ignore:.* derivations")

ENGLISH = load_grammar("english")


def english(size, seed):
    return sample(ENGLISH, size, seed, max_length=12)


def zipfian(size, seed):
    random = np.random.default_rng(seed)
    draws = (random.zipf(1.5, random.integers(1, 6)) % 150 for _ in range(size))
    return [tuple(map(str, sentence)) for sentence in draws]


@pytest.mark.parametrize("order", [2, 3])
def test_kneser_ney_equals_its_definition(order):
    sentences = zipfian(600, 0)
    corpus = Corpus.from_sentences(sentences)
    vocabulary, naive = Vocabulary.of(corpus), naive_language.kneser_ney(sentences, order)
    test = [*zipfian(8, 1), ("1", "new", "1", "2")]
    text = vocabulary.encode(Corpus.from_sentences(test))
    expected = [
        naive(word, ("<s>", *sentence[:place]))
        for sentence in test
        for place, word in enumerate((*sentence, "</s>"))
    ]
    found = KneserNey(vocabulary.encode(corpus), order).predict(text)
    assert found[text.known] == pytest.approx(np.array(expected)[text.known])


@pytest.mark.parametrize(("order", "reference"), [(3, 9.52), (5, 8.86)])
def test_kneser_ney_on_atis(dataset, order, reference):
    folder = dataset("atis")
    corpus, test = (read_corpus(folder / f"atis.{part}.txt") for part in ("train", "test"))
    vocabulary = Vocabulary.of(corpus)
    text = vocabulary.encode(test)
    model = KneserNey(vocabulary.encode(corpus), order)
    assert perplexity(text, model.predict(text)) == pytest.approx(reference, abs=0.005)


def next_words(model, vocabulary, prefix):
    """The distribution over what follows a prefix: the vocabulary's words, then the end."""
    rows = np.full((vocabulary.outcomes, len(prefix) + 2), vocabulary.end, dtype=np.int32)
    rows[:, : len(prefix)] = vocabulary.number(prefix)
    rows[:, len(prefix)] = np.arange(vocabulary.outcomes)
    starts = np.arange(vocabulary.outcomes) * rows.shape[1]
    text = Text(vocabulary, rows.ravel()[:-1], np.append(starts, rows.size - 1))
    return model.predict(text)[starts + len(prefix)]


@pytest.fixture(scope="module")
def trained():
    corpus = english(300, 0)
    return Vocabulary.of(corpus), train_models(corpus, None, Recipe(2, grammar=ENGLISH))


@pytest.mark.parametrize(
    "prefix",
    ["", "the", "the boy who", "John walks", "who who the", "the zebra", "a dog who sees " * 4],
)
def test_every_next_word_distribution_sums_to_one(trained, prefix):
    vocabulary, models = trained
    assert len(models) == 9
    for name, model in models.items():
        distribution = next_words(model, vocabulary, prefix.split())
        assert distribution.sum() == pytest.approx(1, abs=1e-9), name
        assert name == "grammar" or distribution.min() > 0, name


def test_perplexity_counts_ends_and_skips_unknown_words():
    vocabulary = Vocabulary(("a",))
    text = vocabulary.encode(Corpus.from_sentences(["a new"]))
    assert perplexity(text, np.array([1 / 2, 0.0, 1 / 8])) == pytest.approx(4)


def test_exchange_ends_where_no_single_move_helps():
    corpus = english(60, 1)
    text = Vocabulary.of(corpus).encode(corpus)
    bigrams = clustering.count_bigrams(text)
    classes = np.random.default_rng(0).integers(5, size=len(bigrams.counts), dtype=np.int32)
    state = start_partition(bigrams, classes, 5)

    def objective(labels):
        return naive_language.clustering_objective(text.words, labels, bigrams.endings, 1.0)

    first = objective(classes)
    while exchange(bigrams, state, np.arange(len(classes)), 1.0):
        pass
    last = objective(classes)
    assert last > first
    for word in range(len(classes)):
        for label in range(5):
            assert objective([*classes[:word], label, *classes[word + 1 :]]) < last + 1e-6


def test_the_lstm_gradient_equals_finite_differences():
    random = np.random.default_rng(0)
    network = lstm.RecurrentNetwork(
        *(a.astype(float) for a in lstm.random_network(5, 4, np.ones(3), random))
    )
    features, targets = random.integers(5, size=(4, 2, 2)), random.integers(3, size=(4, 2))
    scored = np.arange(8).reshape(4, 2) < 7
    dropout = lstm.Dropout(random.random((4, 2, 2)), random.random((4, 2, 4)))

    def loss():
        probabilities = lstm.forward(network, features, dropout).probabilities
        return -np.log(probabilities[np.arange(8), targets.ravel()][:7]).sum()

    for weights, slopes in zip(network, lstm.gradient(network, features, targets, scored, dropout)):
        direction, before = random.normal(size=weights.shape), loss()
        weights += 1e-7 * direction
        assert (loss() - before) / 1e-7 == pytest.approx((slopes * direction).sum(), abs=1e-5)


def test_interpolation_recovers_the_weights_of_a_mixture():
    models = np.array([[0.7, 0.2, 0.1], [0.1, 0.1, 0.8]])
    words = np.random.default_rng(0).choice(3, 20_000, p=[0.25, 0.75] @ models)
    assert fit_weights(models[:, words]) == pytest.approx([0.25, 0.75], abs=0.02)


@pytest.fixture
def texts(tmp_path):
    for seed, (name, size) in enumerate({"train": 200, "test": 60, "dev": 60}.items()):
        write_corpus(english(size, seed), tmp_path / name)
    return tmp_path / "train", tmp_path / "test", tmp_path / "dev"


def test_command_ranks_the_true_grammar_first_at_any_thread_count(cli, texts):
    train, test, dev = texts
    arguments = ("perplexity", train, test, "--dev", dev, "--grammar", "english", "--learners", 2)
    one, two = (cli(*arguments, "--threads", threads) for threads in (1, 2))
    assert one == two
    table = pd.read_csv(io.StringIO(one.out), sep="\t", index_col="model")
    assert table.columns[0] == "perplexity"
    assert table["weight"].idxmax() == "grammar"
    assert table.perplexity["interpolated"] < table.perplexity["kneser-ney-5"]
    assert table.history["structured"] > 1


def test_command_takes_a_tiny_text_of_awkward_words(cli, tmp_path):
    (tmp_path / "a").write_text("NA </s> #\n<s> NA | 'x\"\n")
    outcome = cli("perplexity", tmp_path / "a", tmp_path / "a")
    assert np.isfinite(pd.read_csv(io.StringIO(outcome.out), sep="\t")["perplexity"]).all()


@pytest.mark.parametrize(
    ("train", "test", "message"),
    [("a b\nb a", "c d", "none of its words"), ("a b", "a b", "one sentence")],
)
def test_command_refuses_texts_that_cannot_be_compared(cli, tmp_path, train, test, message):
    (tmp_path / "train").write_text(train)
    (tmp_path / "test").write_text(test)
    outcome = cli("perplexity", tmp_path / "train", tmp_path / "test")
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


def test_perplexity_experiment(run_experiment, texts):
    train, test, dev = map(str, texts)
    run = run_experiment(method="perplexity", corpus=train, test=test, dev=dev, learners=1)
    assert run.metric("perplexity", "classes") < run.metric("perplexity", "kneser-ney-2")
    assert (run.folder / "figures" / "perplexity.png").exists()


def test_command_takes_sequences_with_an_empty_record(cli, inputs):
    outcome = cli("perplexity", inputs / "hairpins-odd.fa", inputs / "hairpins.fa", "--learners", 1)
    assert np.isfinite(pd.read_csv(io.StringIO(outcome.out), sep="\t")["perplexity"]).all()
