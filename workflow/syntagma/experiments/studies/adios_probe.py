"""The study `adios-probe`: grammaticality judgements (Solan 2006, 4.1.2.2 and 4.1.2.4.1)."""

import numpy as np
import pandas as pd

from syntagma import chart
from syntagma.adios import AdiosSettings, learn, to_grammar
from syntagma.adios.warming import warm_up
from syntagma.base.errors import warn
from syntagma.base.seeds import derive
from syntagma.corpus import Corpus
from syntagma.experiments.stages.findings import Findings
from syntagma.experiments.variant import Variant
from syntagma.grammar import sample

__all__ = ["run", "warm_up"]


def run(variant: Variant, part: int) -> Findings:
    teacher, settings = variant.grammar("teacher"), AdiosSettings.of(variant.settings)
    sentences = variant["grammatical"] + variant["ungrammatical"]
    grammatical = np.arange(len(sentences)) < len(variant["grammatical"])
    probes = Corpus.from_sentences(sentences)
    for index in np.flatnonzero(chart.accepts(teacher, probes) != grammatical):
        warn(f"the teacher disagrees with the list that '{sentences[index]}' is in. Check it.")
    corpora = (
        sample(teacher, variant["sentences"], derive(variant.seed, "corpus", learner))
        for learner in range(variant["learners"])
    )
    accepted = np.array([chart.accepts(to_grammar(learn(c, settings)), probes) for c in corpora])
    columns = {"sentence": sentences, "grammatical": grammatical, "accepted": accepted.mean(axis=0)}
    findings = Findings(tables={"judgements": pd.DataFrame(columns)})
    findings.metric("grammatical_accepted", accepted[:, grammatical].mean())
    findings.metric("ungrammatical_rejected", 1 - accepted[:, ~grammatical].mean())
    return findings
