"""Grammaticality test items, read from a table of minimal pairs or of multiple choices."""

from __future__ import annotations

import re
from collections.abc import Container
from dataclasses import dataclass, replace

import numpy as np

from syntagma.base.arrays import Longs
from syntagma.base.errors import InputError, some
from syntagma.base.files import PathLike, display_name
from syntagma.base.ragged import offsets_of
from syntagma.base.tables import read_table
from syntagma.corpus import Corpus
from syntagma.corpus.prose import prose_sentences
from syntagma.corpus.read import split_letters
from syntagma.corpus.records import Contents, Record

HEADERS = (("good", "bad"), ("sentence_good", "sentence_bad"), ("sentence",))
SYNONYMS = {"sentence_good": "good", "sentence_bad": "bad", "uid": "paradigm"}  # BLiMP's names
BLANK = re.compile(r"_{2,}|(?<!\S)_(?!\S)")
CHOICE = re.compile(r"choice[ _]?\d+")
EDGE_PUNCTUATION = re.compile(r"^[^\w\s]|[^\w\s]$")
LONGEST_TOKEN = 100
NO_ANSWER = -1


@dataclass(frozen=True)
class Item:
    """`labels` name the `sentences` to choose from, and `answer` is the right one's index."""

    id: str
    paradigm: str
    labels: tuple[str, ...]
    sentences: tuple[str, ...]
    answer: int


def read_items(path: PathLike, prose: bool = False) -> list[Item]:
    """Columns `good, bad`, or `sentence, choice1, choice2, ...` and perhaps `answer`.

    With `prose`, sentences are split into words as a training text is under that setting.
    """
    table, name = read_table(path, HEADERS[0], HEADERS[1:]), display_name(path)
    table = table.rename(columns={old: new for old, new in SYNONYMS.items() if new not in table})
    choices = [column for column in table.columns if CHOICE.fullmatch(column)]
    pairs = {"good", "bad"} <= set(table.columns)
    if not pairs and not ("sentence" in table.columns and len(choices) > 1):
        raise InputError(
            f"{name}: the columns are {some(list(table.columns))}. The first row must name the "
            "columns good and bad, or sentence, choice1, choice2 and so on."
        )
    if table.empty:
        raise InputError(f"{name} has no items. Write one on each row below the header.")
    items = []
    for line, row in zip(table.index, table.to_dict("records")):
        place = f"{name}, line {line}"
        item = _pair(row, place) if pairs else _multiple_choice(row, choices, place)
        if prose:
            item = replace(item, sentences=tuple(map(_spaced, item.sentences)))
        items.append(replace(item, id=row.get("id") or str(line), paradigm=row.get("paradigm", "")))
    return items


def _spaced(text: str) -> str:
    split = prose_sentences(Contents([Record("", "", text)], "cells"))
    return " ".join(sentence.text for sentence in split.records)


def _pair(row: dict[str, str], place: str) -> Item:
    for column in ("good", "bad"):
        if not row[column]:
            raise InputError(f"{place}: '{column}' is empty. A pair needs both sentences.")
    return Item("", "", ("good", "bad"), (row["good"], row["bad"]), 0)


def _multiple_choice(row: dict[str, str], columns: list[str], place: str) -> Item:
    around = BLANK.split(row["sentence"])
    if len(around) != 2:
        raise InputError(
            f"{place}: the sentence has {len(around) - 1} blanks. Mark exactly one, with __."
        )
    filled = [column for column in columns if row[column]]
    labels = tuple(row[column] for column in filled)
    if len(labels) < 2:
        raise InputError(f"{place}: there are fewer than two choices. Add one.")
    # An answer is a choice's text or, failing that, its number.
    answers = {re.sub(r"\D", "", column): number for number, column in enumerate(filled)}
    answers |= {label: number for number, label in enumerate(labels)} | {"": NO_ANSWER}
    answer = row.get("answer", "")
    if answer not in answers:
        raise InputError(
            f"{place}: the answer '{answer}' is not among the choices {some(labels)}. "
            "Give a choice's text or its number."
        )
    return Item("", "", labels, tuple(label.join(around) for label in labels), answers[answer])


def as_known(token: str, vocabulary: Container[str]) -> list[str]:
    """A token as the training text would have it: as it is, in lower case, or without its stops."""
    for form in (token, token.lower(), token.lower().replace("’", "'")):
        if form in vocabulary:
            return [form]
    edge = EDGE_PUNCTUATION.search(token)
    if edge is None or not 1 < len(token) <= LONGEST_TOKEN:
        return [token]
    mark = [edge.group()] if edge.group() in vocabulary else []
    if edge.start() == 0:
        return mark + as_known(token[1:], vocabulary)
    return as_known(token[:-1], vocabulary) + mark


def candidates(items: list[Item], training: Corpus) -> tuple[Corpus, Longs]:
    """Every sentence to choose from, split as the training text is, and where each item starts."""
    texts = [sentence for item in items for sentence in item.sentences]
    vocabulary = {training.vocabulary[token] for token in np.unique(training.tokens)}
    split = str.split if training.kind == "words" else split_letters
    tokens = [split(text) for text in texts]
    known = {token: as_known(token, vocabulary) for token in set().union(*tokens)}
    sentences = ([word for token in sentence for word in known[token]] for sentence in tokens)
    return Corpus.from_sentences(sentences), offsets_of([len(item.sentences) for item in items])
