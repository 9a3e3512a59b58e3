"""The study `perplexity`: language models side by side."""

from syntagma.corpus import Corpus
from syntagma.experiments.stages.findings import Findings
from syntagma.experiments.variant import Variant
from syntagma.language_model.comparison import Recipe, compare_models, default_learners


def run(variant: Variant, part: int) -> Findings:
    corpus = variant.corpus()
    learners = default_learners(corpus) if variant["learners"] is None else variant["learners"]
    grammar = variant.grammar() if variant["grammar"] else None
    development = variant.corpus("dev") if variant["dev"] else None
    recipe = Recipe(learners, variant.seed, grammar)
    models = compare_models(corpus, variant.corpus("test"), development, recipe)
    findings = Findings(tables={"models": models})
    for model, row in models.set_index("model").iterrows():
        for metric, value in row[["perplexity", "parameters", "history"]].dropna().items():
            findings.metric(metric, value, model)
    return findings


def warm_up() -> None:
    corpus = Corpus.from_sentences(["a b", "b a"])
    compare_models(corpus, corpus, corpus, Recipe(learners=1))
