"""Grammars from treebanks: labelled F1, and CPU seconds beside NLTK's `induce_pcfg` and parser.

Arguments name the treebanks, of craft, craft-dev and keyaki. Everything runs on one thread.
"""

import sys
import time
from dataclasses import replace

import nltk
from public_data import dataset

from syntagma import parse, read_corpus
from syntagma.base.threads import set_threads
from syntagma.corpus.tree import Tree
from syntagma.evaluate.brackets import compare_trees
from syntagma.grammar import parse_grammar
from syntagma.grammar.new_words import is_punctuation
from syntagma.grammar.write import format_grammar
from syntagma.induce.treebank.learner import learn_treebank

TREEBANKS = {
    "craft": ("craft", "craft.articles.train", "craft.articles.test"),
    "craft-dev": ("craft", "craft.articles.train", "craft.articles.dev"),
    "keyaki": ("keyaki", "keyaki.train", "keyaki.test"),
}
NLTK_SENTENCES, NLTK_LENGTH = 3, 10


def timed(function, *arguments, **settings):
    started = time.process_time()
    result = function(*arguments, **settings)
    return result, time.process_time() - started


def induce(trees):
    productions = []
    for penn in trees:
        tree = nltk.Tree("TOP", [nltk.Tree.fromstring(penn)])
        tree.chomsky_normal_form(factor="left", horzMarkov=0)
        productions += tree.productions()
    return nltk.induce_pcfg(nltk.Nonterminal("TOP"), productions)


def accuracy(grammar, test, posterior):
    trees, seconds = timed(parse, grammar, test, posterior=posterior)
    every, short = (compare_trees(test, trees, max_length=most) for most in (None, 40))
    return (
        f"labelled F1 {100 * every['labelled_pooled_f1']:.1f} "
        f"({100 * short['labelled_pooled_f1']:.1f} up to 40 words), {every['failed']} failed, "
        f"{len(test) / seconds:.0f} sentences a second"
    )


def ours(name, training, test, members):
    grammar, seconds = timed(learn_treebank, training, members)
    text = format_grammar(grammar)
    grammar, reading = timed(parse_grammar, text)
    yield f"{name}: {len(grammar):,} rules in {seconds:.1f} s; {len(text) / 1e6:.0f} MB"
    yield f"  read in {reading:.1f} s"
    yield f"  parse --posterior: {accuracy(grammar, test, True)}"
    yield f"  parse: {accuracy(grammar, test, False)}"
    return grammar


def with_whole_rules(tree):
    """Binary, with helpers that remember all their children, so that no rule is changed."""
    if isinstance(tree, str):
        return tree
    children = [with_whole_rules(child) for child in tree.children]
    while len(children) > 2:
        name = "|".join(child.label for child in children[:2])
        children[:2] = [Tree(name, tuple(children[:2]))]
    return Tree(tree.label, tuple(children))


def whole_rules(training, test, refined):
    """The treebank's rules as they are, with our lexicon. Long sentences would take too long."""
    trees = tuple(with_whole_rules(Tree.from_penn(tree)).penn() for tree in training.trees)
    grammar = learn_treebank(replace(training, trees=trees), 0)
    labels = {name: "" if "|" in label else label for name, label in grammar.labels.items()}
    short = test.take([sum(not is_punctuation(w) for w in s) <= 40 for s in test.sentences()])
    whole, better = (
        100 * compare_trees(short, parse(each, short, posterior=True))["labelled_pooled_f1"]
        for each in (replace(grammar, labels=labels), refined)
    )
    return (
        f"{len(short)} sentences of up to 40 words: whole rules {whole:.1f}, refined {better:.1f}"
    )


def measure(folder, *files):
    training, test = (read_corpus(dataset(folder) / f"{file}.trees.gz") for file in files)
    yield f"{files[1]}: {len(training):,} training trees, {len(test):,} held out"
    small = learn_treebank(training.take(range(100)), 1)  # To compile the kernels.
    for posterior in (False, True):
        parse(small, test.take([0]), posterior=posterior)
    plain = yield from ours("plain", training, test, 0)
    refined = yield from ours("refined", training, test, 4)
    yield whole_rules(training, test, refined)

    theirs, seconds = timed(induce, training.trees)
    yield f"NLTK's plain grammar: {len(theirs.productions()):,} rules in {seconds:.1f} s"
    known = {word for word in training.vocabulary if word not in "()"}  # It takes no new word.
    short = [s for s in test.sentences() if len(s) == NLTK_LENGTH and known.issuperset(s)]
    short, parser = short[:NLTK_SENTENCES], nltk.ViterbiParser(theirs, max_time=None)
    _, slow = timed(lambda: [list(parser.parse(sentence)) for sentence in short])
    _, fast = timed(parse, plain, short)
    yield f"  {len(short)} sentences of {NLTK_LENGTH} words: {slow:.1f} s; ours, {fast:.3f} s"


if __name__ == "__main__":
    set_threads(1)
    for name in sys.argv[1:] or ("craft", "keyaki"):
        for line in measure(*TREEBANKS[name]):
            print(line, flush=True)
