"""An experiment, and its variants: each a method with every setting decided."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from syntagma.base.arrays import Longs
from syntagma.corpus import Corpus, read_corpus
from syntagma.experiments.layout import Layout, fingerprint
from syntagma.grammar import Grammar, load_grammar

DEFAULT = "default"  # The name of an experiment's only variant.


@dataclass(frozen=True)
class Variant:
    """`variant["window"]` is a setting, or None if it has no value and no default."""

    method: str
    settings: Mapping[str, Any]
    formats: Mapping[str, str]  # The schema's format of each setting that names files.
    seed: int
    results: str
    name: str = DEFAULT
    series: str = DEFAULT  # The name before a sweep added to it.
    swept: Mapping[str, Any] = field(default_factory=dict)

    def __getitem__(self, setting: str) -> Any:
        return self.settings[setting]

    def stored(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def restore(cls, stored: str) -> Variant:
        return cls(**json.loads(stored))

    def path(self, setting: str, item: int | str | None = None) -> Path:
        """The file that a setting names; `item` picks from a list or a mapping of files."""
        reference = self[setting] if item is None else self[setting][item]
        return Layout(self.results).locate(reference, self.formats[setting])

    def corpus(self, setting: str = "corpus", item: int | str | None = None) -> Corpus:
        return read_corpus(self.path(setting, item), self.settings.get("tokens") or "auto")

    def grammar(self, setting: str = "grammar", item: int | str | None = None) -> Grammar:
        return load_grammar(self.path(setting, item), partial=self.formats[setting] != "grammar")

    def folds(self, setting: str = "corpus") -> Longs:
        """The fold of each sequence of "corpus" or of "negatives"."""
        text = Path(Layout(self.results).folds(self.key)).read_text(encoding="utf-8")
        rows = [line.split("\t", 2) for line in text.split("\n")[1:-1]]
        return np.array([int(fold) for name, fold, _ in rows if name == setting], np.int64)

    def references(self) -> Iterator[tuple[str, Any, str]]:
        """The setting, the item and the name of each input file."""
        for setting in self.formats:
            value = self[setting]
            items = {None: value} if isinstance(value, str) else value or {}
            pairs = items.items() if isinstance(items, dict) else enumerate(items)
            yield from ((setting, item, reference) for item, reference in pairs)

    @property
    def is_folded(self) -> bool:
        given = self.settings.get
        return bool(given("folds") and isinstance(given("corpus"), str) and not given("test"))

    def inputs(self) -> Variant:
        """Only what decides how the inputs are read and split, so that variants can share that."""
        formats = {setting: kind for setting, kind in self.formats.items() if self[setting]}
        kept = [*formats, "tokens", *(["folds"] if self.is_folded else [])]
        settings = {setting: self.settings.get(setting) for setting in kept}
        return Variant("", settings, formats, self.seed, self.results)

    @property
    def key(self) -> str:
        return fingerprint(asdict(replace(self.inputs(), results="")))


@dataclass(frozen=True)
class Experiment:
    name: str
    variants: tuple[Variant, ...]
    question: str = ""
    note: str = ""
    published: Mapping[str, Mapping[str, float]] = field(default_factory=dict)

    def stored(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def restore(cls, stored: str) -> Experiment:
        fields = json.loads(stored)
        return cls(**fields | {"variants": tuple(Variant(**v) for v in fields["variants"])})
