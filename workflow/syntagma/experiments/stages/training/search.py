"""The method `learn`: one search for the shortest description of the corpus."""

from syntagma.corpus import Corpus
from syntagma.corpus.matching import adapt
from syntagma.experiments.stages.training.learners import Draft, LearnedGrammar
from syntagma.experiments.variant import Variant
from syntagma.induce.rules.learner import SearchTask


def search_rules(corpus: Corpus, variant: Variant, part: int, seed: int) -> Draft:
    given = variant.grammar("from") if variant["from"] else None
    task = SearchTask(
        adapt(corpus, given.terminals) if given else corpus, seed, given, variant["open"]
    )
    attempt = task.attempt(part, variant["start"])
    metrics = {"description_bits": attempt.bits}
    return Draft(attempt.bits, lambda: LearnedGrammar(task.grammar(attempt), metrics))


def warm_up() -> None:
    SearchTask(Corpus.from_sentences(["a b", "a a b b", "b a b", "b a a b b"])).run()
