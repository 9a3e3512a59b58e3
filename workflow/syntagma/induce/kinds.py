"""Which kind of grammar a corpus needs, and learning one of any kind."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from syntagma.base.errors import InputError, suggestion
from syntagma.chart.agreement import has_structures, note_unused_structures
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar
from syntagma.induce import EFFORT, KINDS

LEARNERS_AN_EFFORT = 4  # for a language

# Text is an open language if it has so many different sentences and words, and either that share
# of its words is seen once, or it has more words than the search takes.
LEAST_SENTENCES, LEAST_WORDS, LEAST_SEEN_ONCE, MANY_WORDS = 100, 150, 0.15, 2000
LOOK_AT = 5000  # sentences


class Choice(NamedTuple):
    kind: str
    reason: str


def choose_kind(
    corpus: Corpus, kind: str | None = None, structures: bool = False, **settings: object
) -> Choice:
    """`kind` if it is given; else `rules` if any of the search's `settings` is; else by a look.

    Pass `effort`, `open`, `from`, `start` or `referee` as the user gave it, or else as None.
    """
    given = [name for name, value in settings.items() if value]
    if structures:
        return _from_structures(corpus, kind, given)
    note_unused_structures(corpus)
    if kind is None:
        return Choice("rules", f"'{given[0]}' is set") if given else _by_look(corpus)
    if kind not in KINDS:
        raise InputError(
            f"kind cannot be '{kind}'.{suggestion(str(kind), KINDS)} "
            f"The choices are {', '.join(KINDS)}."
        )
    if kind != "rules" and (unusable := [n for n in given if n in ("from", "start", "referee")]):
        raise InputError(f"'{unusable[0]}' applies only to the kind rules. Drop it, or the kind.")
    return Choice(kind, "as asked")


def check_beside_structures(given: Iterable[str]) -> None:
    """Of the settings that were given, only `effort` goes with known structures."""
    if unusable := [name for name in given if name != "effort"]:
        raise InputError(f"'{unusable[0]}' cannot be used with 'structures'. Drop one of them.")


def _from_structures(corpus: Corpus, kind: str | None, given: list[str]) -> Choice:
    check_beside_structures(given)
    if any(corpus.trees):
        if kind:
            raise InputError(f"{corpus.source}: its trees decide the kind of grammar. Drop 'kind'.")
        return Choice("treebank", "from the known trees")
    if not corpus.is_nucleotide or not (has_structures(corpus) or corpus.columns is not None):
        raise InputError(
            f"{corpus.source} has no trees, base pairs or alignment of bases. Give a treebank, "
            "Stockholm, Clustal, dot-brackets, CT or BPSEQ; or do without 'structures'."
        )
    if kind not in (None, "family"):
        raise InputError(
            f"{corpus.source}: its structures give a family, not '{kind}'. Drop the kind."
        )
    if kind is None and corpus.columns is None and len(corpus) > 1 and _why_no_family(corpus):
        return Choice("folding", "known pairs, of RNAs that are not one family")
    return Choice(
        "family", "from the known pairs" if corpus.columns is None else "from the alignment"
    )


def _why_no_family(corpus: Corpus) -> str:
    from syntagma.induce.family.kinship import why_no_family

    return why_no_family(corpus)


def _by_look(corpus: Corpus) -> Choice:
    if corpus.is_nucleotide:
        doubt = _why_no_family(corpus)
        return Choice("rules", doubt) if doubt else Choice("family", "related sequences")
    if corpus.kind not in ("words", "letters"):
        return Choice("rules", "these are molecules")
    chosen = np.random.default_rng(0).permutation(len(corpus))[: 20 * LOOK_AT]
    sample = corpus.take(np.sort(chosen)).distinct()
    uses = np.bincount(sample.tokens)
    words, seen_once = np.count_nonzero(uses), np.count_nonzero(uses == 1)
    if words < LEAST_WORDS:
        return Choice("rules", f"a small language, of {words:,} different tokens")
    if np.count_nonzero(sample.lengths > 1) < LEAST_SENTENCES:
        return Choice("rules", "too few different sentences to learn an open language from")
    if seen_once < LEAST_SEEN_ONCE * words and words <= MANY_WORDS:
        return Choice("rules", f"a closed vocabulary of {words:,} words")
    if _has_exact_order(sample.take(np.arange(min(len(sample), LOOK_AT)))):
        return Choice("rules", "its word order has almost no exceptions")
    total = np.count_nonzero(np.bincount(corpus.tokens))
    return Choice("language", f"an open language: {total:,} different words, in no exact order")


def _has_exact_order(corpus: Corpus, size: int = 16) -> bool:
    """Whether most pairs of word classes never occur, and few of the others occur just once."""
    from syntagma.induce.language.clustering import cluster
    from syntagma.induce.language.prepared import prepare

    text = prepare(corpus, quiet=True)
    edge, classes = text.units.n_words, cluster(text.bigrams, size, seed=0)
    is_common = np.append(((text.units.uses >= 5) & ~text.units.is_form)[:edge], True)
    words = np.insert(text.words, text.edges[1:], edge)
    kept = is_common[words] & np.roll(is_common[words], 1)
    pairs = np.zeros((size, size))
    np.add.at(pairs, (np.roll(classes[words], 1)[kept], classes[words][kept]), 1)
    by_chance = np.outer(pairs.sum(axis=1), pairs.sum(axis=0))
    is_sparse = by_chance[pairs == 0].sum() > 0.5 * by_chance.sum()
    is_clean = np.count_nonzero(pairs == 1) < 0.15 * np.count_nonzero(pairs)
    return bool(is_sparse and is_clean and kept.mean() > 0.25)


def learn(
    corpus: Corpus,
    kind: str | None = None,
    effort: int | None = None,
    seed: int = 0,
    structures: bool = False,
) -> Grammar:
    """A grammar of the kind that `choose_kind` gives, with a warning if it is of no use."""
    kind = choose_kind(corpus, kind, structures, effort=effort).kind
    if kind == "folding":
        from syntagma.induce.folding import learn_folding

        return learn_folding(corpus, seed).grammar
    if kind == "family":
        from syntagma.induce.family.learner import learn_family

        return learn_family(corpus, seed, structures, effort or EFFORT).grammar
    if kind == "treebank":
        from syntagma.induce.treebank.learner import learn_treebank

        return learn_treebank(corpus, effort or EFFORT, seed)
    if kind == "language":
        from syntagma.induce.language import learner

        return learner.learn(corpus, LEARNERS_AN_EFFORT * (effort or EFFORT), seed)
    from syntagma.induce.rules.learner import SearchTask

    task = SearchTask(corpus, seed)
    learned = task.run(effort)
    task.warn_if_useless(learned.bits)
    return learned.grammar
