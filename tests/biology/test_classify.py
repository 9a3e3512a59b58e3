import numpy as np
import pytest
from planting import PROTEIN, plant, random_sequences, write_fasta

from syntagma.base.errors import InputError, InputWarning
from syntagma.biology.classify.features import kmer_features
from syntagma.biology.classify.labels import labels_from_headers, labels_from_table
from syntagma.biology.classify.svm import class_table
from syntagma.corpus.read import parse_corpus
from syntagma.evaluate.classify_splits import label_folds, make_task

SIGNATURES = {"NA": "WHKCDMYF", "007": "GPNQRTEV", "1.10": "CCAWILHS"}


def families(rng, size):
    return [
        (label, sequence)
        for label, word in SIGNATURES.items()
        for sequence in plant(rng, random_sequences(rng, PROTEIN, size, 60), word, size)
    ]


def corpus_with(*descriptions):
    sequences = random_sequences(np.random.default_rng(0), PROTEIN, len(descriptions), 30)
    records = (f">s{i} {text}\n{sequences[i]}\n" for i, text in enumerate(descriptions))
    return parse_corpus("".join(records))


def test_signatures_classify_held_out_and_unlabelled_sequences(run_experiment, tmp_path):
    labels, sequences = zip(*families(np.random.default_rng(0), 20))
    rows = [f"s{i},{label}\n" for i, label in enumerate(labels) if i % 20]
    (tmp_path / "labels.csv").write_text("".join(["Protein,Family\n", *rows]))
    run = run_experiment(
        method="classify",
        corpus=str(write_fasta(tmp_path / "in.fa", sequences)),
        labels=str(tmp_path / "labels.csv"),
        columns=["Family"],
    )
    for features in ("motifs", "roots", "kmers"):
        assert run.metric("accuracy", features) > 0.9
    calls = (run.folder / "tables" / "predictions.tsv").read_text()
    for i in (0, 20, 40):
        assert f"motifs\ts{i}\t\t{labels[i]}\n" in calls
    patterns = (run.folder / "tables" / "patterns.tsv").read_text()
    for label, word in SIGNATURES.items():
        assert f"motifs\t{label}\t{word}\t19\t19\n" in patterns


def test_labels_without_meaning_are_not_learnt(run_experiment, tmp_path):
    sequences = random_sequences(np.random.default_rng(1), "ACGT", 120, 50)
    path = tmp_path / "in.fa"
    path.write_text("".join(f">s{i} label={i % 3}\n{s}\n" for i, s in enumerate(sequences)))
    run = run_experiment(method="classify", corpus=str(path))
    assert run.summary.query("metric == 'accuracy'").value.max() < 0.5


def test_the_measures_of_a_class():
    table = class_table(np.array(list("aaabb")), np.array(list("aabbb"))).set_index("class")
    assert table.loc["a"].tolist() == pytest.approx([2, 1, 0, 2, 0.8, 2 / 3, 1, 0.8])


def test_kmers_do_not_span_two_sequences():
    features = kmer_features(parse_corpus(">a\nMKMKM\n>b\nW\n>c\nKMK\n", "protein"), 0)
    assert features.names == ["KMK", "MKM"]
    assert features.counts.toarray().tolist() == [[1, 2], [0, 0], [1, 0]]


def test_a_stated_split_is_used_and_a_small_class_is_left_out():
    sides = ("train", "train", "test", "other")
    corpus = corpus_with(
        *(f"label={c} split={s}" for c in "ab" for s in sides), "label=c split=test"
    )
    with pytest.warns(InputWarning, match="too small to split: 'c'"):
        folds = label_folds(labels_from_headers(corpus, ["label"]), "label", 2, corpus, 0)
    ((train, test),) = make_task(np.array(list("aaaabbbbc")), folds).splits
    assert (np.flatnonzero(train).tolist(), np.flatnonzero(test).tolist()) == ([0, 1, 4, 5], [2, 6])


def test_classes_too_small_to_split_are_refused():
    corpus = corpus_with("label=a", "label=b", "label=b")
    with pytest.raises(InputError, match="too small to split: 'a', 'b'"):
        label_folds(labels_from_headers(corpus, ["label"]), "label", 5, corpus, 0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,label\nP1,a\nP2,b\n", "no label matches a sequence"),
        ("id,label\ns0,a\ns0,b\n", "line 3: 's0' has a second label"),
        ("id,lable\ns0,a\n", "no column is named 'label'"),
    ],
)
def test_a_bad_table_of_labels_is_refused(tmp_path, text, message):
    (tmp_path / "labels.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        labels_from_table(tmp_path / "labels.csv", corpus_with("", ""), ["label"])


def test_a_label_without_a_sequence_is_warned_of(tmp_path):
    (tmp_path / "labels.csv").write_text("id,label\ns1,a\nP2,b\n")
    with pytest.warns(InputWarning, match="'P2'"):
        table = labels_from_table(tmp_path / "labels.csv", corpus_with("", ""), ["label"])
    assert table["label"].tolist() == ["", "a"]


def test_headers_without_labels_are_refused():
    with pytest.raises(InputError, match="no header says 'label=CLASS'"):
        labels_from_headers(corpus_with("kinase", "ligase"), ["label"])
