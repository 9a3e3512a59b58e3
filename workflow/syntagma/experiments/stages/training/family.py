"""The method `learn`, of the kind `family`."""

import warnings

from syntagma.base.errors import InputWarning
from syntagma.corpus import Corpus
from syntagma.experiments.stages.training.learners import LearnedGrammar
from syntagma.experiments.variant import Variant
from syntagma.induce import EFFORT
from syntagma.induce.family.learner import learn_family
from syntagma.induce.family.summary import column_table


def align_family(corpus: Corpus, variant: Variant, part: int, seed: int) -> LearnedGrammar:
    structures = bool(variant.settings.get("structures"))
    grammar, fit = learn_family(corpus, seed, structures, variant["effort"] or EFFORT)
    return LearnedGrammar(
        grammar,
        {"positions": len(fit.structure), "base_pairs": fit.structure.count("(")},
        lambda: {"positions": column_table(fit)},
    )


def warm_up() -> None:
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        learn_family(Corpus.from_sentences(["gggcaaaagccc", "gcgcuaaagcgc"], kind="rna"), effort=1)
