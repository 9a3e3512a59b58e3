"""The rule `score_words`: each segmentation's entropy and, given the true spaces, its F1."""

from pathlib import Path

import numpy as np
import pandas as pd

from syntagma.base.arrays import Bools
from syntagma.base.ragged import offsets_of
from syntagma.corpus import Corpus
from syntagma.experiments.stages.findings import Findings, read_findings
from syntagma.experiments.stages.training.segment import spaced_text
from syntagma.experiments.variant import Variant
from syntagma.segment import mex, words
from syntagma.segment.scores import describe

METRICS = (
    "boundary_f1",
    "token_f1",
    "lexicon_f1",
    "error",
    "entropy",
    "compression",
    "coded_compression",
)


def score_words(variant: Variant, folder: str) -> Findings:
    letters, spaces = words.to_letters(spaced_text(variant))
    truth = spaces if variant["teacher"] or variant["spaced"] else None
    listed = read_findings(folder).tables["segmentations"].set_index("name")
    texts = {name: Path(folder, f"{name}.txt").read_bytes().decode() for name in listed.index}
    findings = Findings(files={"segmented.txt": texts[listed.pop("is_final").idxmax()]})
    found = {name: describe(letters, _starts(letters, text), truth) for name, text in texts.items()}
    if variant["procedure"] == "mex":
        findings.metric("compression", mex.zip_compression(letters), "zip")
        found = {name: row | dict(listed.loc[name]) for name, row in found.items()}
    else:
        found = {"result": dict(pd.DataFrame(found.values()).mean())}
    first_lines = [text.partition("\n")[0] for text in texts.values()]
    rows = {"letters": describe(letters, np.ones_like(spaces), truth), **found}
    if truth is not None:
        rows["true words"] = describe(letters, truth, truth)
    findings.tables = {
        "stages": pd.DataFrame([{"stage": stage, **row} for stage, row in rows.items()]),
        "first_line": pd.DataFrame(zip(found, first_lines), columns=["stage", "text"]),
    }
    for stage, row in findings.tables["stages"].set_index("stage").iterrows():
        shown = ("entropy",) if stage in ("letters", "true words") else METRICS
        for metric in row.dropna().index.intersection(shown):
            findings.metric(metric, row[metric], "" if stage == "result" else stage)
    return findings


def _starts(letters: Corpus, text: str) -> Bools:
    """Whether each letter, which may be several characters, begins a word of the spaced text."""
    widths = np.array([len(letter) for letter in letters.vocabulary])[letters.tokens]
    word_widths = [len(word) for word in text.replace("\n", " ").split(" ")]
    return np.isin(offsets_of(widths)[:-1], offsets_of(word_widths))
