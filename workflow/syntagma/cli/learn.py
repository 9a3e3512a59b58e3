"""syntagma learn"""

from __future__ import annotations

import importlib
import signal
import sys
import threading
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from syntagma.cli import options
from syntagma.induce import EFFORT, KINDS


def add_arguments(parser: ArgumentParser) -> None:
    options.add_input(parser)
    options.add_output(parser, "the grammar", replaces_grammar=True)
    parser.add_argument(
        "--kind",
        choices=KINDS,
        help="'rules' for a small exact language, 'family' for related RNA or DNA, 'language' for "
        "real text (default: by a look at the input, or 'rules' with --effort, --from or --open)",
    )
    parser.add_argument(
        "--structures",
        action="store_true",
        help="build on the input's own alignment, base pairs or trees",
    )
    parser.add_argument(
        "--effort",
        type=options.number(int, 1, 10_000),
        metavar="N",
        help="run N searches and keep the best; for a language, merge 4N learners; for a "
        "treebank, refine N grammars (default: 4; for rules, 2 if those agree)",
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
        "--quiet", action="store_true", help="skip the report, and the learning that it needs"
    )
    options.add_seed(parser)
    options.add_resources(parser)


def run(args: Namespace) -> int:
    from syntagma.base.compiling import on_compiling

    def announce() -> None:
        if not args.quiet:
            print("compiling for this processor; later runs will skip this", file=sys.stderr)

    with on_compiling(announce):
        return _learn(args)


def _learn(args: Namespace) -> int:
    """Each kind has a module `learn_KIND`, whose `run` learns, writes and returns what reports."""
    from syntagma.cli.learn_report import Job
    from syntagma.corpus.matching import adapt
    from syntagma.grammar import load_grammar
    from syntagma.induce.kinds import choose_kind

    given = load_grammar(args.given, partial=True) if args.given else None
    corpus = options.read_input(args, given.terminals if given else ())
    corpus = adapt(corpus, given.terminals) if given else corpus
    test = options.read_beside(args, args.test, corpus) if args.test else None
    settings = {"effort": args.effort, "open": args.open, "from": args.given}
    choice = choose_kind(corpus, args.kind, args.structures, **settings)
    with _stop_on_interrupt(can_stop_early=choice.kind != "folding") as stop:
        job = Job(args, choice, corpus, test, given, args.effort or EFFORT, stop)
        report = importlib.import_module(f"syntagma.cli.learn_{choice.kind}").run(job)
    if stop.is_set():
        return 130
    report()
    return 0


@contextmanager
def _stop_on_interrupt(can_stop_early: bool) -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event, and a second one interrupts as usual."""
    stop = threading.Event()
    if not can_stop_early or threading.current_thread() is not threading.main_thread():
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
