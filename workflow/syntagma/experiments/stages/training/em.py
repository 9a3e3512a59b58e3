"""The method `train`: inside-outside on a given grammar."""

from syntagma import chart
from syntagma.chart import warm_up
from syntagma.chart.agreement import guide_for
from syntagma.corpus import Corpus
from syntagma.experiments.stages.training.learners import LearnedGrammar
from syntagma.experiments.variant import Variant
from syntagma.grammar.pairing import paired

__all__ = ["fit_grammar", "warm_up"]


def fit_grammar(corpus: Corpus, variant: Variant, part: int, seed: int) -> LearnedGrammar:
    grammar, corpus = paired(variant.grammar(), corpus)
    guide = guide_for(grammar, corpus) if variant["structures"] else None
    fit = chart.train(grammar, corpus, variant["iterations"], variant["pseudocount"], guide=guide)
    return LearnedGrammar(fit.grammar, {"iterations": len(fit.history) - 1})
