"""One learned grammar on the sequences that its split holds out."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from syntagma import chart
from syntagma.base.arrays import Floats
from syntagma.base.seeds import derive
from syntagma.corpus import Corpus
from syntagma.corpus.matching import adapt
from syntagma.corpus.shuffle import dinucleotide_shuffle
from syntagma.evaluate.teacher import f1_score, novel_precision, precision, recall_sentences
from syntagma.experiments.stages.splits import SplitReader, split_seed
from syntagma.experiments.units import ALL
from syntagma.experiments.variant import Variant
from syntagma.grammar import Grammar

_LEAST_SAMPLE = 20  # Generated sentences for the precision of one learner in a large cohort.


class SplitData(NamedTuple):
    training: Corpus
    test: Corpus | None
    negatives: Corpus | None
    teacher: Grammar | None
    seed: int

    @classmethod
    def of(
        cls, variant: Variant, reader: SplitReader, split: str, terminals: Sequence[str] = ()
    ) -> "SplitData":
        """With the `terminals` of a given grammar, the sequences are as that grammar sees them."""
        training, seed = reader.training(split), split_seed(variant, split)
        if (teacher := reader.teacher) is not None:
            caps = variant["max_depth"], variant["max_length"]
            drawn = recall_sentences(teacher, training, variant["test_sentences"], seed, *caps)
            return cls(training, replace(drawn, kind=training.kind), None, teacher, seed)
        if split == ALL:
            test = variant.corpus("test") if variant["test"] else None
        else:
            test = reader.held_out_part(reader.whole, split)
        training = as_seen(training, terminals)
        if not test:
            return cls(training, None, None, None, seed)
        test, negatives = as_seen(test, terminals), None
        if variant["negatives"]:
            negatives = as_seen(variant.corpus("negatives"), terminals)
            if split != ALL:
                negatives = reader.held_out_part(negatives, split, "negatives")
        elif test.is_nucleotide:
            negatives = dinucleotide_shuffle(test, derive(seed, "shuffle"))
        return cls(training, test, negatives, None, seed)

    @property
    def sets(self) -> dict[str, Corpus]:
        named = {"corpus": self.test, "negatives": self.negatives}
        return {name: corpus for name, corpus in named.items() if corpus}

    def bits(self, grammar: Grammar, corpus: Corpus) -> Floats:
        """-inf for a rejected sequence. Against a teacher, it is 0 for an accepted one."""
        if self.teacher is None:
            return chart.score(grammar, corpus)
        return np.where(chart.accepts(grammar, corpus), 0, -np.inf)

    def background(self, corpus: Corpus) -> Floats:
        """Each sequence's bits under the training set's token frequencies."""
        counts = np.bincount(self.training.tokens, minlength=len(self.training.vocabulary))
        seen = dict(zip(self.training.vocabulary, counts))
        if self.training.is_nucleotide and corpus.is_nucleotide:
            seen[corpus.vocabulary[3]] = counts[3]  # One may have T where the other has U.
        smoothed = np.array([seen.get(word, 0) + 1 for word in corpus.vocabulary])
        token_bits = np.log2(smoothed / (counts.sum() + len(counts)))[corpus.tokens]
        return np.diff(np.append(0.0, np.cumsum(token_bits))[corpus.offsets])


def as_seen(corpus: Corpus, terminals: Sequence[str]) -> Corpus:
    return adapt(corpus, terminals) if terminals else corpus


def copies_notes(training: Corpus, test: Corpus) -> list[str]:
    """For the report, if a test file repeats any training sequence."""
    seen = set(training.sentences())
    if not (copies := sum(sentence in seen for sentence in test.sentences())):
        return []
    return [
        f"The corpus also has {copies:,} of the {len(test):,} test sequences, so those were "
        "trained on, and flatter the held-out figures."
    ]


def precisions(
    variant: Variant, data: SplitData, grammar: Grammar, learners: int, seed: int
) -> dict[str, float]:
    """A cohort's learners share the sentences to be generated."""
    if data.teacher is None:
        return {}
    size = max(_LEAST_SAMPLE, math.ceil(variant["test_sentences"] / learners))
    cap = variant["max_length"]
    return {
        "precision": precision(grammar, data.teacher, size, seed, cap),
        "novel_precision": novel_precision(grammar, data.teacher, data.training, size, seed, cap),
    }


def search_metrics(
    variant: Variant, data: SplitData, grammar: Grammar, seed: int
) -> dict[str, float]:
    """What only `learn` reports: its bits beside n-gram models', and a referee's verdict."""
    from syntagma.evaluate.held_out import predict
    from syntagma.evaluate.python_syntax import python_precision
    from syntagma.induce.rules.backoff import without_backoff

    training, test = data.training, data.test
    if data.teacher is not None:
        return {"teacher_rules": len(data.teacher)}
    assert test is not None
    metrics = {f"{name}_bits": bits for name, bits in predict(grammar, training, test).bits.items()}
    if variant["open"]:
        closed = without_backoff(grammar)
        metrics["closed_coverage"] = float(chart.accepts(closed, test).mean())
        metrics["closed_rules"] = len(closed)
    if variant["referee"]:
        seen = set(training.sentences())
        new = test.take([sentence not in seen for sentence in test.sentences()])
        recall = float(chart.accepts(grammar, new if len(new) else test).mean())
        exact = python_precision(grammar, training, variant["test_sentences"], seed)
        metrics |= {"precision": exact, "recall": recall, "f1": f1_score(exact, recall)}
    return metrics
