"""syntagma score"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from syntagma.cli import options
from syntagma.errors import InputError, some, warn

if TYPE_CHECKING:
    from syntagma.arrays import Bools
    from syntagma.corpus import Corpus
    from syntagma.grammar import Grammar


def add_arguments(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    options.add_input(parser)
    parser.add_argument(
        "--local",
        action="store_true",
        help="give each sequence's best part (0-based, end excluded) and its log-odds",
    )
    parser.add_argument(
        "--background",
        metavar="B",
        help="with --local: 'uniform', 'input' for the input's frequencies, or a list such as "
        "a=0.3,c=0.2,g=0.2,u=0.3 (default: the grammar's own, or else uniform)",
    )
    parser.add_argument(
        "--max-length",
        type=options.number(int, 1),
        metavar="N",
        help="with --local: consider parts of at most N tokens, in sequences of any length",
    )
    options.add_output(parser, "the table")
    options.add_resources(parser)


def run(args: Namespace) -> None:
    if not args.local and (args.background or args.max_length):
        raise InputError("--background and --max-length apply only with --local. Add it.")
    grammar, corpus = options.grammar_and_corpus(args)

    import numpy as np

    from syntagma import chart
    from syntagma.chart.background import named_background
    from syntagma.tables import write_rows

    if args.local:
        background = named_background(args.background, grammar, corpus)
        start, end, bits = chart.best_subsequence(
            grammar, corpus, background=background, max_length=args.max_length
        )
        columns = {"start": start.tolist(), "end": end.tolist()}
    else:
        bits = chart.score(grammar, corpus)
        columns = {"length": corpus.lengths.tolist()}
    warn_of_failures(grammar, corpus, bits == -np.inf)
    rows = zip(corpus.ids, *columns.values(), (f"{value:z.6f}" for value in bits.tolist()))
    write_rows(["id", *columns, "bits"], rows, args.output)


def warn_of_failures(grammar: Grammar, corpus: Corpus, failed: Bools) -> None:
    """Report sequences with unknown tokens apart from those that the grammar rules out."""
    import numpy as np

    from syntagma.corpus.matching import unknown_tokens

    failures = corpus.take(failed)
    unknown = unknown_tokens(failures, grammar.terminals, grammar.unknown)
    names = set(unknown)
    is_unknown = np.array([word in names for word in corpus.vocabulary], bool)
    owners = np.repeat(np.arange(len(failures)), failures.lengths)
    foreign = np.isin(np.arange(len(failures)), owners[is_unknown[failures.tokens]])
    for group, cause in (
        (foreign, f"tokens that the grammar lacks: {some(unknown)}"),
        (~foreign, "no parse"),
    ):
        if count := int(group.sum()):
            verb = "has" if count == 1 else "have"
            first = failures.place(int(group.argmax()))
            warn(f"{count:,} of {len(corpus):,} sequences {verb} {cause} (first: {first}).")
