"""Any grammar as a language model, with exact next-word probabilities."""

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.errors import InputError, some
from syntagma.grammar import Grammar
from syntagma.grammar.new_words import guesses_by_form, word_matches
from syntagma.language_model.prefixes.earley import PrefixParser
from syntagma.language_model.prefixes.transforms import conditioned, enclosed, without_empties
from syntagma.language_model.text import Text, Vocabulary

# No word holds white space, so these are never a user's terminals.
BEGIN, END = "begin of sentence", "end of sentence"


def terminals_of(vocabulary: Vocabulary, grammar: Grammar) -> Ints:
    """The terminal of each word, of the end and of the unknown word; -1 where there is none."""
    entries = vocabulary.as_corpus(END, "unknown word")
    matches = word_matches(entries, grammar.terminals, grammar.unknown, guesses_by_form(grammar))
    return np.array([match[0] if len(match) == 1 else -1 for match in matches], dtype=np.int32)


class GrammarModel:
    """The grammar's distribution over the finite sentences that use the vocabulary alone.

    Words that stand for one terminal share its probability equally. Once a prefix is impossible,
    as after an unknown word, `fallback` gives the distribution for the rest of the sentence.
    """

    def __init__(self, grammar: Grammar, vocabulary: Vocabulary, fallback: Floats | Longs) -> None:
        self.parameters = len(grammar)
        used = terminals_of(vocabulary, grammar)[: vocabulary.end]
        within = conditioned(grammar, np.isin(np.arange(len(grammar.terminals)), used))
        if not len(within):
            raise InputError(
                "the grammar derives no sentence from the words of the training text; its "
                f"terminals are {some(grammar.terminals)}. Give a grammar of this text."
            )
        ended = without_empties(enclosed(within, (), (END,)))
        self.parser = PrefixParser(ended)
        self.terminals = terminals_of(vocabulary, ended)
        sharing = np.bincount(self.terminals[:-1] + 1, minlength=len(ended.terminals) + 1)
        self.shares = 1 / np.maximum(sharing[self.terminals + 1], 1)
        self.fallback = np.append(fallback / fallback.sum(), 0.0)

    def predict(self, text: Text) -> Floats:
        exact = self.parser.conditionals(self.terminals[text.words], text.offsets)
        possible = (text.positions == 0) | (np.roll(exact, 1) > 0)
        return np.where(possible, exact * self.shares[text.words], self.fallback[text.words])
