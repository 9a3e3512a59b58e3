"""Making a grammar and a corpus ready for each other."""

import numpy as np

from syntagma.corpus import Corpus
from syntagma.corpus.alphabets import LETTERS
from syntagma.corpus.matching import adapt
from syntagma.grammar.grammar import Grammar
from syntagma.grammar.operations import dense


def paired(grammar: Grammar, corpus: Corpus) -> tuple[Grammar, Corpus]:
    """The corpus as the grammar should see it. The bundled `dense` takes the corpus's words."""
    if grammar.extras.get("template") == "dense":
        used = [corpus.vocabulary[token] for token in np.unique(corpus.tokens)]
        grammar = dense(LETTERS.get(corpus.kind, used), len(grammar.nonterminals), seed=0)
    return grammar, adapt(corpus, grammar.terminals)
