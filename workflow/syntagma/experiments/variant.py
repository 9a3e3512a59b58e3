"""An experiment, and its variants: each a method with every setting decided."""

from __future__ import annotations

import json
from collections.abc import Collection, Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from syntagma.corpus import Corpus
from syntagma.experiments.layout import ResultsLayout
from syntagma.experiments.parsed import read_parsed
from syntagma.grammar import Grammar, load_grammar

DEFAULT = "default"  # The name of an experiment's only variant.


@dataclass(frozen=True)
class Variant:
    """`variant["window"]` is a setting, or None if it has no value and no default.

    In a job, `inputs` holds the rule's input files by name.
    """

    method: str
    settings: Mapping[str, Any]
    formats: Mapping[str, str]  # The schema's format of each setting that names files.
    seed: int
    results: str
    name: str = DEFAULT
    series: str = DEFAULT  # The name before a sweep added to it.
    swept: Mapping[str, Any] = field(default_factory=dict)
    inputs: Mapping[str, Any] = field(default_factory=dict)

    def __getitem__(self, setting: str) -> Any:
        return self.settings[setting]

    def stored(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def restore(cls, stored: str) -> Variant:
        return cls(**json.loads(stored))

    def keeping(self, names: Collection[str]) -> Variant:
        """With only these settings."""
        return replace(
            self,
            settings={name: value for name, value in self.settings.items() if name in names},
            formats={name: kind for name, kind in self.formats.items() if name in names},
        )

    def references(self) -> Iterator[tuple[str, Any, str]]:
        """The setting, the item and the name of each input file."""
        for setting in self.formats:
            value = self[setting]
            items = {None: value} if isinstance(value, str) else value or {}
            pairs = items.items() if isinstance(items, dict) else enumerate(items)
            yield from ((setting, item, reference) for item, reference in pairs)

    def path(self, setting: str, item: int | str | None = None) -> Path:
        """The file that a setting names; `item` picks from a list or a mapping of files."""
        reference = self[setting] if item is None else self[setting][item]
        return ResultsLayout(self.results).locate(reference, self.formats[setting])

    def corpus(self, setting: str = "corpus", item: int | str | None = None) -> Corpus:
        """What `parse_corpus` made of a setting's file. The rule's input has the setting's name."""
        items = [each for name, each, _ in self.references() if name == setting]
        return read_parsed(Path(self.inputs[setting][items.index(item)]))

    def grammar(self, setting: str = "grammar", item: int | str | None = None) -> Grammar:
        return load_grammar(self.path(setting, item), partial=self.formats[setting] != "grammar")


@dataclass(frozen=True)
class Experiment:
    name: str
    variants: tuple[Variant, ...]
    question: str = ""
    note: str = ""
    published: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    titles: Mapping[str, str] = field(default_factory=dict)  # For the report, by series.

    def title(self, variant: Variant) -> str:
        """The variant's name, with its title in place of its series."""
        if variant.series not in self.titles:
            return variant.name
        return self.titles[variant.series] + variant.name.removeprefix(variant.series)

    def stored(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def restore(cls, stored: str) -> Experiment:
        fields = json.loads(stored)
        return cls(**fields | {"variants": tuple(Variant(**v) for v in fields["variants"])})


def summary_name(variant: str, label: str) -> str:
    """How the summary, and `published`, name one of a variant's rows."""
    return ", ".join(part for part in (variant, label) if part not in ("", DEFAULT)) or DEFAULT
