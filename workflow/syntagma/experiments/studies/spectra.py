"""The study `spectra`: corpora compared by the shapes of their patterns."""

from collections import Counter

import numpy as np
import pandas as pd

from syntagma import adios
from syntagma.base.errors import InputError
from syntagma.experiments.stages.findings import Findings
from syntagma.experiments.variant import Variant
from syntagma.language_model.learner import LEARNER
from syntagma.language_model.spectra import distances, pattern_types, spectra


def run(variant: Variant, text: str) -> Findings:
    corpus = variant.corpus("texts", text)
    corpus = corpus.take(np.arange(len(corpus))[: variant["sentences"]])
    settings = LEARNER if variant["procedure"] == "thesis" else adios.AdiosSettings()
    types = pattern_types(adios.learn(corpus, settings, seed=variant.seed))
    if not types:
        raise InputError(
            f"{corpus.source}: ADIOS found no pattern, so it has no spectrum. Give more text."
        )
    rows = [(text, shape, count) for shape, count in types.items()]
    return Findings(tables={"shapes": pd.DataFrame(rows, columns=["text", "shape", "count"])})


def summarise(findings: Findings) -> Findings:
    counts = {
        text: Counter(dict(zip(rows["shape"], rows["count"])))
        for text, rows in findings.tables["shapes"].groupby("text", sort=False)
    }
    table = spectra(counts)
    shares = table.rename_axis(index="text", columns="shape").stack().rename("share")
    apart = distances(table).rename_axis(index="text", columns="other").stack().rename("distance")
    findings = Findings(tables={"spectra": shares.reset_index(), "distances": apart.reset_index()})
    for name, types in counts.items():
        findings.metric("patterns", types.total(), name)
        findings.metric("collocations", (types["TT"] + types["TTT"]) / types.total(), name)
    return findings
