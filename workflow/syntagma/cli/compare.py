"""syntagma compare"""

from argparse import ArgumentParser, Namespace

from syntagma.base.errors import InputError, warn
from syntagma.cli import options


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "truth",
        metavar="GOLD",
        help="known trees (Penn brackets) or base pairs (dot-bracket, Stockholm, CT or BPSEQ)",
    )
    parser.add_argument(
        "input",
        metavar="PREDICTED",
        help="the same sentences or sequences, with predicted ones; - is standard input",
    )
    parser.add_argument(
        "--keep-punctuation",
        action="store_true",
        help="for trees: count punctuation marks as words, as a formal language needs",
    )
    parser.add_argument(
        "--max-length",
        type=options.number(int, 1),
        metavar="N",
        help="for trees: score only sentences of up to N words",
    )
    options.add_output(parser, "the table")
    options.add_resources(parser)


def run(args: Namespace) -> None:
    from syntagma.base.tables import write_rows
    from syntagma.corpus.read import read_structures
    from syntagma.evaluate.base_pairs import compare_pairs
    from syntagma.evaluate.brackets import compare_trees

    if args.truth == "-" == args.input:
        raise InputError("standard input cannot be both GOLD and PREDICTED. Give one as a file.")
    gold, predicted = read_structures(args.truth), read_structures(args.input)
    if bool(gold.trees) != bool(predicted.trees):
        trees, pairs = (gold, predicted) if gold.trees else (predicted, gold)
        raise InputError(
            f"{trees.source} has trees and {pairs.source} has base pairs. "
            "Give trees in both, or dot-brackets in place of the trees."
        )
    if gold.trees:
        scores = compare_trees(
            gold,
            predicted.trees,
            predicted.source,
            keep_punctuation=args.keep_punctuation,
            max_length=args.max_length,
        )
    elif args.keep_punctuation or args.max_length:
        raise InputError("--keep-punctuation and --max-length apply only to trees. Drop them.")
    else:
        scores = compare_pairs(gold, predicted)
    if scores["failed"]:
        warn(
            f"{predicted.source} has no prediction for {scores['failed']:,} of the "
            f"{scores['scored']:,} that are scored. They count as finding nothing."
        )
    rows = ((name, v if isinstance(v, int) else f"{v:.6f}") for name, v in scores.items())
    write_rows(["metric", "value"], rows, args.output)
