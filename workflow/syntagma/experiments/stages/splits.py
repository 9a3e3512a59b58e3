"""Reading what the earlier rules wrote: a split's sequences, the table of folds, and grammars."""

import csv
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

import numpy as np

from syntagma.base.arrays import Bools
from syntagma.base.files import PathLike
from syntagma.base.seeds import derive
from syntagma.corpus import Corpus
from syntagma.experiments.parsed import read_parsed
from syntagma.experiments.units import ALL, fold_of
from syntagma.experiments.variant import Variant
from syntagma.grammar import Grammar, parse_grammar

TEACHER = "teacher.pcfg"


class SplitReader:
    """Reads a job's inputs once, for all the splits that it needs.

    The rule's inputs are `folds`, and either `corpus` or a teacher's `sample`.
    """

    def __init__(self, variant: Variant) -> None:
        self._variant = variant

    @cached_property
    def whole(self) -> Corpus:
        sample = self._variant.inputs.get("sample")
        return read_parsed(Path(sample[0], ALL)) if sample else self._variant.corpus()

    @cached_property
    def teacher(self) -> Grammar | None:
        sample = self._variant.inputs.get("sample")
        return read_written(Path(sample[0], TEACHER)) if sample else None

    @cached_property
    def fold_table(self) -> list[dict[str, str]]:
        with Path(self._variant.inputs["folds"][0]).open(encoding="utf-8", newline="") as stream:
            return list(csv.DictReader(stream, delimiter="\t"))

    def is_held_out(self, split: str, members: str = "corpus") -> Bools:
        """For each of the `members` of the table of folds, whether the split holds it out."""
        folds = [row["fold"] for row in self.fold_table if row["set"] == members]
        return np.array(folds, str) == split.removeprefix("fold-")

    def training(self, split: str) -> Corpus:
        if split.startswith("trial-"):
            return read_parsed(Path(self._variant.inputs["sample"][0], split))
        return self.training_part(self.whole, split)

    def training_part(self, corpus: Corpus, split: str, members: str = "corpus") -> Corpus:
        return corpus if fold_of(split) is None else corpus.take(~self.is_held_out(split, members))

    def held_out_part(self, corpus: Corpus, split: str, members: str = "corpus") -> Corpus:
        return corpus.take(self.is_held_out(split, members))


def split_seed(variant: Variant, split: str) -> int:
    """The seed that a learner's units on this split all derive theirs from."""
    kind, _, number = split.partition("-")
    index = 0 if split == ALL else int(number) - 1 if kind == "trial" else int(number)
    return derive(variant.seed, "split", index)


def read_written(path: PathLike) -> Grammar:
    """A grammar that a rule wrote, which needs none of the checks that a user's file gets."""
    return parse_grammar(Path(path).read_bytes().decode(), str(path), partial=True)


def find_file(folders: Iterable[str], name: str) -> Path:
    """The file or folder of this name, in whichever of some jobs' outputs holds it."""
    return next(path for folder in folders if (path := Path(folder, name)).exists())
