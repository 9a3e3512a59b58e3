"""What `syntagma learn` hands to each kind, and the lines that their reports share."""

import sys
import warnings
from argparse import Namespace
from collections.abc import Callable
from threading import Event
from typing import NamedTuple

from syntagma.base.errors import InputWarning
from syntagma.corpus import Corpus
from syntagma.evaluate.held_out import Prediction, predict, split_for_report
from syntagma.grammar import Grammar
from syntagma.induce.kinds import Choice


class Job(NamedTuple):
    args: Namespace
    choice: Choice
    corpus: Corpus
    test: Corpus | None
    given: Grammar | None
    effort: int
    stop: Event  # set by the first Ctrl-C


def say(line: str) -> None:
    print(line, file=sys.stderr)


def say_kind(job: Job) -> None:
    say(f"kind: {job.choice.kind} ({job.choice.reason})")


def say_held_out(
    job: Job, grammar: Grammar, learn_again: Callable[[Corpus], Grammar]
) -> Prediction | None:
    """Report on the test set; without one, on a part of the input that `learn_again` lacks."""
    training, test = job.corpus, job.test
    if test is None:
        if (split := split_for_report(job.corpus, job.args.seed)) is None:
            say(
                "too few different sequences to hold some out; pass --test FILE to measure coverage"
            )
            return None
        training, test = split
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            grammar = learn_again(training)
    prediction = predict(grammar, training, test)
    say(f"held-out coverage: {prediction.coverage:.1%} of {len(test):,} sequences")
    if prediction.copies:
        say(f"{prediction.copies:,} of them are also in the input, which flatters these figures")
    if prediction.compared:
        models = ", ".join(f"{name} {bits:.2f}" for name, bits in prediction.bits.items())
        say(f"bits a token on {prediction.compared:,} of them (fewer is better): {models}")
    return prediction
