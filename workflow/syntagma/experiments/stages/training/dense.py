"""The method `inside-outside`: EM from random starts on a dense grammar."""

from syntagma.chart import warm_up
from syntagma.corpus import Corpus
from syntagma.evolve.baseline import inside_outside, prune
from syntagma.experiments.stages.training.learners import LearnedGrammar
from syntagma.experiments.variant import Variant

__all__ = ["fit_dense", "warm_up"]


def fit_dense(corpus: Corpus, variant: Variant, part: int, seed: int) -> LearnedGrammar:
    k, steps = variant["nonterminals"], variant["steps"]
    found = inside_outside(corpus, k, steps, variant["iterations"], seed, variant["sampled"])
    metrics = {
        "nonterminals": len(found.grammar.nonterminals),
        "parameters": len(found.records[-1][1]),
        "starts": found.starts,
        "evaluations": steps,
    }
    records = found.records if variant["teacher"] and variant["check_language"] else []
    milestones = {spent: prune(grammar, corpus.distinct()) for spent, grammar in records}
    return LearnedGrammar(found.grammar, metrics, milestones=milestones)
