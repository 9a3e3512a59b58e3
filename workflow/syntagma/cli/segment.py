"""syntagma segment"""

import sys
from argparse import ArgumentParser, Namespace

from syntagma.base.errors import InputError
from syntagma.base.files import writing
from syntagma.cli import options


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "input", metavar="INPUT", help="text, whose own spaces are ignored; - is standard input"
    )
    parser.add_argument(
        "--method",
        choices=("bigram", "mex"),
        default="bigram",
        help="bigram (the default) re-segments MEX's motifs; mex is Solan's procedure alone",
    )
    parser.add_argument(
        "--eta",
        type=options.number(float, 0.01, 1),
        help="with --method mex, the drop in probability that ends a motif (default: 0.8)",
    )
    parser.add_argument(
        "--truth", metavar="FILE", help="the same text with its true spaces, to score the result"
    )
    parser.add_argument(
        "--report",
        metavar="FILE",
        help="write a table of entropy and scores here (default: standard error, given --truth)",
    )
    options.add_layout(parser)
    options.add_output(parser, "the spaced text")
    options.add_seed(parser)
    options.add_resources(parser)


def run(args: Namespace) -> None:
    import pandas as pd

    from syntagma.base.tables import write_table
    from syntagma.segment import bigram, mex
    from syntagma.segment.scores import describe
    from syntagma.segment.texts import read_letters, read_words, spaced_lines
    from syntagma.segment.words import true_starts

    if args.eta is not None and args.method != "mex":
        raise InputError("--eta is a setting of the thesis's procedure. Add --method mex.")
    letters, written = read_letters(args.input, args.prose, args.column)
    truth = None
    if args.truth:
        truth = true_starts(letters, read_words(args.truth, args.prose, args.column))
    rows: list[dict[str, object]] = []
    reporting = args.report or args.truth
    if args.method == "mex":
        stages = mex.stages(letters, args.eta or mex.ETA)
        starts = stages[mex.LAST_TESTED].starts
        for alpha, (found, sizes) in stages.items() if reporting else ():
            scores = describe(letters, found, truth)
            rows.append({"method": "mex", "alpha": alpha, **scores, **sizes})
    else:
        starts = bigram.segment(letters, args.seed)
        if reporting:
            rows.append({"method": "bigram", **describe(letters, starts, truth)})
    with writing(args.output) as stream:
        stream.writelines(f"{line}\n" for line in spaced_lines(letters, starts, written))
    if args.report:
        write_table(pd.DataFrame(rows), args.report)
    elif rows:
        pd.DataFrame(rows).to_csv(sys.stderr, sep="\t", index=False, float_format="%.4f")
