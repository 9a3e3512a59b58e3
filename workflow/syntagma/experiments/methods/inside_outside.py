"""The method `inside-outside`: EM from random starts on a dense grammar."""

from syntagma import chart
from syntagma.corpus import Corpus
from syntagma.evolve.baseline import inside_outside, prune
from syntagma.experiments.induction import Learned, Learner, learner_method
from syntagma.experiments.induction.success import success_metrics
from syntagma.experiments.variant import Variant


def _learn(corpus: Corpus, variant: Variant, part: int, seed: int) -> Learned:
    k, steps = variant["nonterminals"], variant["steps"]
    found = inside_outside(corpus, k, steps, variant["iterations"], seed, variant["sampled"])
    records = ((spent, prune(grammar, corpus.distinct())) for spent, grammar in found.records)
    metrics: dict[str, float] = {
        "nonterminals": len(found.grammar.nonterminals),
        "parameters": len(found.records[-1][1]),
        "starts": found.starts,
        "evaluations": steps,
    }
    metrics |= success_metrics(variant, found.grammar, records, steps)
    return Learned(found.grammar, metrics=metrics)


METHOD = learner_method(Learner(_learn, warm_up=chart.warm_up))
