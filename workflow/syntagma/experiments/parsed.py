"""A corpus between rules: a folder with its sequences as FASTA or text, and `corpus.json`.

The JSON file holds whatever else the user's file said, such as ids, base pairs and trees, so that
every job gets back the very corpus that was read, whatever the format of that file.
"""

import json
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from syntagma.base.ragged import offsets_of
from syntagma.corpus import Corpus
from syntagma.corpus.alphabets import LETTERS
from syntagma.corpus.write import write_fasta, write_sentences

_FASTA, _TEXT, _REST = "sequences.fa", "sentences.txt", "corpus.json"


def write_parsed(corpus: Corpus, folder: Path) -> None:
    if corpus.kind in LETTERS:
        write_fasta(corpus, folder / _FASTA)
    else:
        write_sentences(corpus, folder / _TEXT)
    names = [part.name for part in fields(corpus) if part.name not in ("tokens", "offsets")]
    rest = json.dumps({name: getattr(corpus, name) for name in names}, default=_array_as_json)
    (folder / _REST).write_text(rest, encoding="utf-8")


def read_parsed(folder: Path) -> Corpus:
    rest = {name: _restored(value) for name, value in json.loads(_text(folder / _REST)).items()}
    sentences: list[Any]
    if rest["kind"] in LETTERS:
        sentences = _text(folder / _FASTA).split("\n")[1::2]
    else:
        lines = _text(folder / _TEXT).split("\n")[:-1]
        sentences = [line.split(" ") if line else [] for line in lines]
    codes = {token: code for code, token in enumerate(rest["vocabulary"])}
    tokens = np.fromiter((codes[token] for tokens in sentences for token in tokens), np.int32)
    return Corpus(tokens, offsets_of([len(sentence) for sentence in sentences]), **rest)


def _text(path: Path) -> str:
    return path.read_bytes().decode()


def _array_as_json(array: np.ndarray) -> dict[str, Any]:
    return {"dtype": array.dtype.name, "values": array.tolist()}


def _restored(value: Any) -> Any:
    if isinstance(value, dict):
        return np.array(value["values"], value["dtype"])
    return tuple(value) if isinstance(value, list) else value
