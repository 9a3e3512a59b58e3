"""The method `learn`, with `structures` that are trees."""

import warnings
from dataclasses import replace

import pandas as pd

from syntagma.base.errors import InputWarning
from syntagma.corpus import Corpus
from syntagma.experiments.stages.training.learners import LearnedGrammar
from syntagma.experiments.variant import Variant
from syntagma.induce.treebank.learner import MEMBERS, learn_treebank
from syntagma.induce.treebank.outline import Subtype, subtypes_of


def refine_treebank(corpus: Corpus, variant: Variant, part: int, seed: int) -> LearnedGrammar:
    """The milestone 0 is the plain treebank grammar."""
    grammar = learn_treebank(corpus, variant["effort"] or MEMBERS, seed)
    return LearnedGrammar(
        grammar,
        {"rules": len(grammar), "nonterminals": len(grammar.nonterminals)},
        lambda: {"subtypes": pd.DataFrame(subtypes_of(grammar), columns=Subtype._fields)},
        {0: learn_treebank(corpus, members=0)},
    )


def warm_up() -> None:
    corpus = replace(Corpus.from_sentences(["a b"] * 20), trees=("(S (A a) (B b))",) * 20)
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        learn_treebank(corpus, members=1)
