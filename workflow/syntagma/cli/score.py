"""syntagma score"""

from argparse import ArgumentParser, Namespace

from syntagma.base.errors import InputError
from syntagma.cli import options


def add_arguments(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    options.add_input(parser)
    form = parser.add_mutually_exclusive_group()
    form.add_argument(
        "--surprisal",
        action="store_true",
        help="give a row for each token, and for the end: its bits, given the tokens before it",
    )
    form.add_argument(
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
    from syntagma.base.tables import write_rows
    from syntagma.chart.background import named_background
    from syntagma.grammar.pairing import warn_of_failures

    if args.surprisal:
        from syntagma.language_model.prefixes.surprisal import COLUMNS, surprisal_rows, surprisals

        bits = surprisals(grammar, corpus)
        warn_of_failures(
            grammar, corpus, bits[corpus.offsets[1:] + np.arange(len(corpus))] == np.inf
        )
        write_rows(COLUMNS, surprisal_rows(corpus, bits), args.output)
        return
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
