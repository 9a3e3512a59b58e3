"""syntagma refine"""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from syntagma.base.errors import InputError, warn
from syntagma.base.files import is_stream
from syntagma.cli import options


def add_arguments(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    options.add_input(parser)
    parser.add_argument(
        "--steps",
        type=options.number(int, 0, 10_000),
        metavar="N",
        help="EXPAND exactly N times (default: EXPAND and MERGE while held-out sequences gain)",
    )
    parser.add_argument(
        "--heuristic",
        choices=("evidence", "chi2", "kl", "random"),
        default="evidence",
        help="how to choose the context to expand (default: evidence; the paper's are the others)",
    )
    parser.add_argument(
        "--local", action="store_true", help="model the best part of each sequence, not all of it"
    )
    parser.add_argument(
        "--score",
        choices=("log-odds", "probability"),
        default="log-odds",
        help="what makes a part the best (default: log-odds; the paper uses probability)",
    )
    parser.add_argument(
        "--negatives",
        metavar="FILE",
        help="sequences outside the family: they give the background and, without --steps, "
        "only what raises the held-out AUC is kept",
    )
    parser.add_argument(
        "--pseudocount",
        type=options.number(float, 0, 1e9),
        default=1.0,
        metavar="X",
        help="imaginary uses of the average production, shared out as GRAMMAR's probabilities "
        "are (default: 1)",
    )
    parser.add_argument(
        "--structures",
        action="store_true",
        help="use the input's trees or base pairs, and keep the steps that find held-out ones best",
    )
    parser.add_argument(
        "--table", metavar="FILE", help="write the table of steps here, not to standard error"
    )
    options.add_output(parser, "the grammar", replaces_grammar=True)
    options.add_seed(parser)
    options.add_resources(parser)


def run(args: Namespace) -> None:
    from syntagma.base.tables import write_rows
    from syntagma.chart.agreement import note_unused_structures
    from syntagma.chart.profile.grammar import recognised
    from syntagma.corpus.matching import adapt
    from syntagma.grammar import write_grammar
    from syntagma.refine import Settings, refine
    from syntagma.refine.known.loop import refine_known

    grammar, corpus = options.grammar_and_corpus(args)
    negatives = None
    if args.negatives:
        negatives = adapt(options.read_beside(args, args.negatives, corpus), grammar.terminals)
    settings = Settings(
        args.heuristic,
        args.steps,
        args.local,
        args.score == "log-odds",
        args.pseudocount,
        args.seed,
    )
    checkpoint = None if args.structures else _checkpoint(args.output)
    if args.structures and negatives:
        raise InputError("known structures take the place of negatives. Drop one of the flags.")
    if not args.structures:
        note_unused_structures(corpus)
    result = (
        refine_known(grammar, corpus, settings)
        if args.structures
        else refine(grammar, corpus, settings, negatives, checkpoint)
    )
    write_grammar(result.grammar, args.output)
    if args.table:
        write_rows(result.columns, result.rows(), args.table)
    else:
        for row in [result.columns, *result.rows()]:
            print(*("" if cell is None else cell for cell in row), sep="\t", file=sys.stderr)
    if args.steps is None and not result.kept:
        print("No step helped, so only the probabilities have changed.", file=sys.stderr)
    if recognised(grammar) and not recognised(result.grammar):
        warn(
            "the refined grammar is no longer a family's profile: it cannot write alignments, and "
            "scores and scans far more slowly. Keep the original for those."
        )
    if result.discriminative:
        print("Discriminative training helped on held-out sequences: kept.", file=sys.stderr)
    if args.steps is not None and result.kept < args.steps:
        warn(
            f"stopped after step {result.kept}: no nonterminal with a choice of productions is "
            "still used in two places."
        )
    if checkpoint:
        checkpoint.unlink(missing_ok=True)


def _checkpoint(output: str | None) -> Path | None:
    """Beside the output, if that is an ordinary file."""
    if output is None or is_stream(output):
        return None
    return Path(f"{output}.checkpoint")
