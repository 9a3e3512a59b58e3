"""syntagma learn"""

from __future__ import annotations

import signal
import sys
import threading
import warnings
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from syntagma.base.errors import InputError, InputWarning
from syntagma.cli import options

if TYPE_CHECKING:
    from syntagma.corpus import Corpus
    from syntagma.grammar import Grammar
    from syntagma.induce.rules.learner import Learned, Task

_LEAST_TO_HOLD_OUT = 30
_MOST_HELD_OUT = 1000


def add_arguments(parser: ArgumentParser) -> None:
    options.add_input(parser)
    options.add_output(parser, "the grammar", replaces_grammar=True)
    parser.add_argument(
        "--effort",
        type=options.number(int, 1, 10_000),
        default=4,
        metavar="N",
        help="run N searches, each of a fixed number of steps, and keep the best (default: 4)",
    )
    parser.add_argument(
        "--from", dest="given", metavar="GRAMMAR", help="start from this grammar, and improve it"
    )
    parser.add_argument(
        "--open",
        action="store_true",
        help="add unknown-word and back-off rules, so that every new sentence has a parse",
    )
    parser.add_argument(
        "--test",
        metavar="FILE",
        help="report on these sequences (default: learn again without a tenth, and report on that)",
    )
    parser.add_argument(
        "--picture",
        type=options.picture,
        metavar="FILE",
        help="draw the grammar as .svg, .png or .pdf",
    )
    parser.add_argument(
        "--quiet", action="store_true", help="skip the report, and the search that it needs"
    )
    options.add_seed(parser)
    options.add_resources(parser)


def run(args: Namespace) -> int:
    from syntagma.corpus import read_corpus
    from syntagma.corpus.matching import adapt
    from syntagma.grammar import load_grammar, write_grammar
    from syntagma.induce.rules.learner import Task

    corpus = read_corpus(args.input, args.tokens)
    given = load_grammar(args.given, partial=True) if args.given else None
    corpus = adapt(corpus, given.terminals) if given else corpus
    test = _read_test(args, corpus) if args.test else None
    with _stop_on_interrupt() as stop, _progress_bar(args.effort) as watch:
        task = Task(corpus, args.seed, given, args.open, stop, watch)
        learned = task.run(args.effort)
        write_grammar(learned.grammar, args.output)
    if args.picture:
        from syntagma.figures.grammar import save_grammar_picture

        save_grammar_picture(learned.grammar, Path(args.picture))
    if stop.is_set():
        _say(f"interrupted: wrote the best grammar so far ({learned.bits:,.0f} bits).")
        return 130
    if not args.quiet:
        _report(task, learned, test)
    return 0


def _read_test(args: Namespace, corpus: Corpus) -> Corpus:
    from syntagma.corpus import read_corpus

    if args.test == "-" == args.input:
        raise InputError("standard input cannot be both INPUT and --test. Give one as a file.")
    return read_corpus(args.test, "nucleotides" if corpus.is_nucleotide else corpus.kind)


@contextmanager
def _stop_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event, and a second one interrupts as usual."""
    stop = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield stop
        return

    def interrupt(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, usual)

    usual = signal.signal(signal.SIGINT, interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)


@contextmanager
def _progress_bar(effort: int) -> Iterator[Callable[[int, float, float], None]]:
    from tqdm import tqdm

    done, shortest = [0.0] * effort, [float("inf")] * effort
    layout = "searching: {percentage:3.0f}%|{bar}| {elapsed}{postfix}"
    with tqdm(total=effort, bar_format=layout, leave=False, disable=None, miniters=0) as bar:

        def watch(number: int, share: float, bits: float) -> None:
            done[number], shortest[number] = share, bits
            if min(shortest) < float("inf"):
                bar.set_postfix_str(f"{min(shortest):,.0f} bits", refresh=False)
            bar.n = sum(done)
            bar.update(0)

        yield watch


def _say(line: str) -> None:
    print(line, file=sys.stderr)


def _report(task: Task, learned: Learned, test: Corpus | None) -> None:
    from syntagma.evaluate.held_out import predict

    grammar, training = learned.grammar, task.corpus
    _say(f"{len(grammar):,} rules and {len(grammar.nonterminals):,} nonterminals")
    _say(f"best start: {learned.start}")
    _say(
        f"description length: {learned.bits:,.0f} bits "
        f"({task.listing_bits():,.0f} to list the sequences)"
    )
    if test is None:
        if len(training) < _LEAST_TO_HOLD_OUT:
            _say("too few sequences to hold some out; pass --test FILE to measure coverage")
            return
        grammar, training, test = _held_out(task, learned.start)
    prediction = predict(grammar, training, test)
    _say(f"held-out coverage: {prediction.coverage:.1%} of {len(test):,} sequences")
    if prediction.compared:
        models = ", ".join(f"{name} {bits:.2f}" for name, bits in prediction.bits.items())
        _say(f"bits a token on {prediction.compared:,} of them (fewer is better): {models}")


def _held_out(task: Task, start: str) -> tuple[Grammar, Corpus, Corpus]:
    """A grammar learned afresh from the winning start, what it was learned from, and the rest."""
    from syntagma.corpus.shuffle import hold_out

    corpus = task.corpus.take(task.corpus.lengths > 0)
    training, test = hold_out(corpus, min(len(corpus) // 10, _MOST_HELD_OUT), task.seed)
    with warnings.catch_warnings(action="ignore", category=InputWarning), _progress_bar(1) as watch:
        rest = replace(task, corpus=training, watch=watch)
        return rest.grammar(rest.attempt(0, start)), training, test
