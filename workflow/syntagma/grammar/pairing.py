"""Making a grammar and a corpus ready for each other, and saying where they do not fit."""

import numpy as np

from syntagma.base.arrays import Bools
from syntagma.base.errors import some, warn
from syntagma.corpus import Corpus
from syntagma.corpus.alphabets import LETTERS
from syntagma.corpus.matching import adapt, unknown_tokens
from syntagma.grammar.grammar import Grammar
from syntagma.grammar.operations import dense


def paired(grammar: Grammar, corpus: Corpus) -> tuple[Grammar, Corpus]:
    """The corpus as the grammar should see it. The bundled `dense` takes the corpus's words."""
    if grammar.extras.get("template") == "dense":
        used = [corpus.vocabulary[token] for token in np.unique(corpus.tokens)]
        grammar = dense(LETTERS.get(corpus.kind, used), len(grammar.nonterminals), seed=0)
    return grammar, adapt(corpus, grammar.terminals)


def warn_of_failures(grammar: Grammar, corpus: Corpus, failed: Bools) -> None:
    """Report sequences with unknown tokens apart from those that the grammar rules out."""
    failures = corpus.take(failed)
    unknown = unknown_tokens(failures, grammar.terminals, grammar.unknown)
    names = set(unknown)
    is_unknown = np.array([word in names for word in corpus.vocabulary], bool)
    foreign = np.isin(np.arange(len(failures)), failures.owners[is_unknown[failures.tokens]])
    for group, cause in (
        (foreign, f"tokens that the grammar lacks: {some(unknown)}"),
        (~foreign, "no parse"),
    ):
        if count := int(group.sum()):
            verb = "has" if count == 1 else "have"
            first = failures.place(int(group.argmax()))
            warn(f"{count:,} of {len(corpus):,} sequences {verb} {cause} (first: {first}).")
