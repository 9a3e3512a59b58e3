"""From a learner's counts to an ordinary grammar that a person can read."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from syntagma import chart
from syntagma.base.arrays import Bools, Floats, Longs
from syntagma.base.ragged import offsets_of
from syntagma.chart.factored.sums import Matrices
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar, trim
from syntagma.grammar.new_words import BY_FORM
from syntagma.induce.language.classes import Classing
from syntagma.induce.language.prepared import Prepared

START, ANYTHING = "S", "ANY^"
LEAST_USES = 5e-5  # in a sentence, of a rule that is kept
LEAST_SHARE = 0.02  # of a word's uses, in a class that keeps it
ESCAPE = 2e-4  # uses in a sentence, from each slot, of the phrase that derives anything
EXAMPLES = 5
_RESERVED = re.compile(r"S|[PH]\d+|ROOT|TOP|CODE|ID")  # The last four mean more in a treebank.


def grammar_of(text: Prepared, classing: Classing, counts: Matrices, hidden: Bools) -> Grammar:
    """Phrases and rules come in order of use. Every sequence of words has a parse."""
    size, units = counts.size, text.units
    lexicon = _lexicon(text, classing, counts.emissions)
    of_class = np.array([weights.sum() for _, weights in lexicon])
    choices = _choices(text, classing, counts, of_class / of_class.sum())
    uses = choices[: size - 1].sum(axis=1)
    phrases = [*np.lexsort((-uses, hidden[:-1])).tolist(), size - 1]
    classes = np.argsort(-of_class, kind="stable")
    children = np.empty(len(choices), np.int64)
    children[phrases] = 1 + 3 * np.arange(size)
    children[size + classes] = 1 + 3 * size + np.arange(len(classes))

    def slot(column: int) -> tuple[Longs, Floats]:
        order = np.argsort(-choices[:, column], kind="stable")[
            : np.count_nonzero(choices[:, column])
        ]
        return children[order][:, None], choices[order, column]

    groups = [slot(-1)]
    for phrase in phrases:
        sides = children[phrase] + np.array([[1, 2]])
        groups += [(sides, np.ones(1)), slot(phrase), slot(size + phrase)]
    groups += [(~lexicon[group][0][:, None], lexicon[group][1]) for group in classes]
    n_shown = int((~hidden[:-1]).sum())
    heads = [f"P{k + 1}" if k < n_shown else f"H{k + 1 - n_shown}" for k in range(size - 1)]
    names = [START, *(n for h in (*heads, ANYTHING) for n in (h, *_slot_names(h)))]
    members = [[units.spellings[word] for word in lexicon[group][0][:50]] for group in classes]
    class_names = list(_class_names(members, units.unknown))
    sizes = [len(weights) for _, weights in groups]
    weights = np.concatenate([weights for _, weights in groups])
    grammar = Grammar(
        (*names, *class_names),
        units.spellings,
        0,
        np.repeat(np.arange(len(groups)), sizes).astype(np.int32),
        offsets_of(np.repeat([symbols.shape[1] for symbols, _ in groups], sizes)),
        np.concatenate([symbols.ravel() for symbols, _ in groups]).astype(np.int32),
        weights,
        unknown=units.unknown,
        extras={**BY_FORM, "kind": "language", "heads": "last" if text.heads_last else "first"},
    )
    grammar = _in_reading_order(trim(grammar.with_weights(weights)))
    helpers = set(names[1:]) - set(heads[:n_shown])
    return replace(
        grammar,
        labels={name: "" for name in grammar.nonterminals if name in helpers},
        notes={ANYTHING: "any words at all, so that every sentence has a parse"},
    )


def _slot_names(phrase: str) -> tuple[str, str]:
    return f"{phrase.rstrip('^')}^l", f"{phrase.rstrip('^')}^r"


def _lexicon(text: Prepared, classing: Classing, emissions: Floats) -> list[tuple[Longs, Floats]]:
    """Each class's spellings, commonest first, and their uses."""
    shares = emissions[:, : classing.size].astype(np.float64)
    shares[shares < np.minimum(LEAST_SHARE * shares.sum(axis=1), shares.max(axis=1))[:, None]] = 0
    shares /= shares.sum(axis=1, keepdims=True)
    symbols, lexicon = classing.symbols[text.units.of_spelling], []
    for group in range(classing.size):
        uses = shares[symbols, group] * text.units.spelling_uses
        members = np.flatnonzero(uses)
        members = members[np.argsort(-uses[members], kind="stable")]
        lexicon.append((members, uses[members]))
    return lexicon


def _choices(text: Prepared, classing: Classing, counts: Matrices, of_class: Floats) -> Floats:
    """[child, slot], with the start symbol last: the weights of the rules that are kept."""
    size, last = counts.size, counts.size - 1
    choices = np.column_stack([counts.slots, counts.root])[: size + classing.size].astype(float)
    choices[(choices < LEAST_USES) | np.append(np.zeros(size, bool), of_class == 0)[:, None]] = 0
    is_used = choices[size:, :-1].any(axis=0) | choices[:size, :-1].any(axis=0)
    choices[last] = np.where(np.append(is_used, True), ESCAPE, 0.0)
    choices[size:, last] = choices[size:, size + last] = of_class
    choices[:size, last] = choices[:size, size + last] = 0
    choices[last, size + last] = 0.5
    alone = text.corpus.tokens[text.corpus.offsets[:-1][text.corpus.lengths == 1]]
    singles = np.bincount(classing.classes[text.units.of_spelling[alone]], minlength=classing.size)
    longer = max(len(text.corpus) - len(alone), 1)
    choices[size:, -1] = np.where(of_class > 0, singles + of_class, 0.0) / longer
    return choices


def _in_reading_order(grammar: Grammar) -> Grammar:
    """With the terminals numbered as they are when the grammar's file is read."""
    symbols, is_word = grammar.symbols.copy(), grammar.symbols < 0
    order = np.argsort(np.unique(~symbols[is_word], return_index=True)[1])
    symbols[is_word] = ~np.argsort(order)[~symbols[is_word]]
    terminals = tuple(grammar.terminals[word] for word in order.tolist())
    return replace(grammar, terminals=terminals, symbols=symbols)


def _class_names(members: list[list[str]], unknown: str) -> Iterator[str]:
    """Each class is named after its commonest word that has not named another."""
    taken: set[str] = set()
    for number, words in enumerate(members, 1):
        options = (_name_of(word) for word in words if not word.startswith(unknown))
        name = next((n for n in options if n and n not in taken), "")
        taken.add(name)
        yield name or f"class{number}"


def _name_of(word: str) -> str:
    if not any(map(str.isalnum, word)):
        word = unicodedata.name(word[:1] or " ", "")
    name = "".join(c if c.isalpha() or c.isdecimal() else "_" for c in word.upper())
    if _RESERVED.fullmatch(name):
        return f"{name}_"
    return name if name.strip("_") else ""


def with_examples(grammar: Grammar, sentences: Corpus) -> Grammar:
    """With a comment on each phrase: its commonest yields in the best parses of `sentences`."""
    yields: dict[str, Counter[tuple[str, ...]]] = defaultdict(Counter)
    slots = {name: "" for name in grammar.nonterminals if name.endswith(("^l", "^r"))}
    shown = replace(grammar, labels=slots)
    for index, (tree, _) in enumerate(chart.viterbi(shown, sentences, hide=True)):
        words = sentences.sentence(index)
        for node, start, end in tree.spans() if tree else ():
            if len(node.children) == 2:
                yields[node.label][words[start:end]] += 1
    notes = {}
    for name, found in yields.items():
        ranked = sorted(found, key=lambda words: (-found[words], len(words)))[:EXAMPLES]
        notes[name] = "as in " + " | ".join(" ".join(words) for words in ranked)
    return replace(grammar, notes=notes | dict(grammar.notes))
