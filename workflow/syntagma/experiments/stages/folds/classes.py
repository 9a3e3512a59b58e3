"""Folds of labelled sequences, balanced by class: a set of rows for each column of labels."""

from syntagma.base.errors import InputError
from syntagma.base.seeds import derive
from syntagma.base.tables import write_rows
from syntagma.biology.classify.labels import labels_from_headers, labels_from_table
from syntagma.corpus.alphabets import LETTERS
from syntagma.evaluate.classify_splits import label_folds
from syntagma.experiments.variant import Variant


def split(variant: Variant, table: str) -> None:
    corpus = variant.corpus()
    columns = list(dict.fromkeys(column.lower() for column in variant["columns"]))
    if corpus.kind not in LETTERS:
        raise InputError(f"{corpus.source} reads as text. Give DNA, RNA or protein in FASTA.")
    if "labels" in variant.settings:
        labels = labels_from_table(variant.path("labels"), corpus, columns)
    else:
        labels = labels_from_headers(corpus, columns)
    smallest, seed = variant["smallest_class"], derive(variant.seed, "classify")
    rows = [
        (column, *row)
        for column in columns
        for row in zip(
            label_folds(labels, column, smallest, corpus, seed), corpus.ids, labels[column]
        )
    ]
    write_rows(("set", "fold", "id", "label"), rows, table)
