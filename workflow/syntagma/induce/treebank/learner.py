"""The learner: count the treebank's own rules, then refine several copies of them independently."""

from itertools import takewhile
from threading import Event

import numpy as np

from syntagma.base.errors import InputError, warn
from syntagma.base.progress import progress
from syntagma.base.seeds import derive
from syntagma.base.threads import ordered_map
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar
from syntagma.induce.treebank.binary import BinaryTrees, binary_trees
from syntagma.induce.treebank.contexts import expand_by_context
from syntagma.induce.treebank.fitting import fitted
from syntagma.induce.treebank.lexicon import Lexicon, lexicon_of
from syntagma.induce.treebank.model import Member, counted, plain_member
from syntagma.induce.treebank.splitting import merged, split, split_gains
from syntagma.induce.treebank.writing import MOST_MEMBERS, grammar_of

MEMBERS = 4
LATENT_ROUNDS = 5
STEPS_AFTER_SPLIT, STEPS_AFTER_MERGE = 12, 4  # of EM
FEW_TREES = 100


def learn_treebank(
    corpus: Corpus, members: int = MEMBERS, seed: int = 0, stop: Event | None = None
) -> Grammar:
    """With no `members`, the plain treebank grammar. The number of threads changes nothing.

    Once `stop` is set, members end with the round that they are in, and no more start.
    """
    if members > MOST_MEMBERS:
        raise InputError(f"effort is {members}. For a treebank, give {MOST_MEMBERS} or less.")
    corpus, stop = with_trees(corpus), stop or Event()
    if len(corpus) < FEW_TREES:
        warn(
            f"{corpus.source} has only {len(corpus)} of the thousands of trees that a parser "
            "needs, so expect poor trees for new sentences."
        )
    trees = binary_trees(corpus)
    lexicon = lexicon_of(trees, corpus.vocabulary)

    def refine(number: int) -> Member:
        return refined_member(trees, lexicon, derive(seed, "member", number), stop)

    numbers = takewhile(lambda _: not stop.is_set(), range(members))
    refined = list(progress(ordered_map(refine, numbers), "refining", members))
    return grammar_of(trees.categories, plain_member(trees, lexicon), refined)


def with_trees(corpus: Corpus) -> Corpus:
    """Without the entries `()`, which stand for sentences with no parse and have no words."""
    has_tree = np.array([bool(tree) for tree in corpus.trees], bool)
    if not has_tree.any():
        raise InputError(f"{corpus.source} has no trees. Give a treebank in Penn's brackets.")
    return corpus.take(has_tree & (corpus.lengths > 0))


def refined_member(trees: BinaryTrees, lexicon: Lexicon, seed: int, stop: Event) -> Member:
    """One round of EXPAND by context, and then rounds of latent splits, EM and MERGE."""
    random, leaves = np.random.default_rng(seed), lexicon.leaves(trees)
    member = counted(trees, lexicon, *expand_by_context(trees, leaves, random))
    forests = list(trees.forests(leaves))
    for _ in range(LATENT_ROUNDS):
        member, twins = split(member, random)
        if (twins < 0).all():
            break
        member = fitted(member, forests, STEPS_AFTER_SPLIT)
        member = merged(member, twins, split_gains(member, twins, forests))
        member = fitted(member, forests, STEPS_AFTER_MERGE)
        if stop.is_set():
            break
    return member
