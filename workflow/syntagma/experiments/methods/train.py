"""The method `train`: inside-outside on a given grammar."""

from syntagma import chart
from syntagma.corpus import Corpus
from syntagma.experiments.induction import Learned, Learner, learner_method
from syntagma.experiments.variant import Variant
from syntagma.grammar.pairing import paired


def _fit(corpus: Corpus, variant: Variant, part: int, seed: int) -> Learned:
    grammar, corpus = paired(variant.grammar(), corpus)
    fit = chart.train(grammar, corpus, variant["iterations"], variant["pseudocount"])
    return Learned(fit.grammar, metrics={"iterations": len(fit.history) - 1})


METHOD = learner_method(Learner(_fit, warm_up=chart.warm_up))
