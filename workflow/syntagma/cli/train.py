"""syntagma train"""

import sys
from argparse import ArgumentParser, Namespace

from syntagma.cli import options


def add_arguments(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    options.add_input(parser)
    parser.add_argument(
        "--iterations",
        type=options.number(int, 0),
        metavar="K",
        help="run exactly K iterations (default: until the likelihood settles)",
    )
    parser.add_argument(
        "--pseudocount",
        type=options.number(float, 0),
        default=0.0,
        metavar="X",
        help="add X to every production's expected count (default: 0)",
    )
    parser.add_argument(
        "--structures",
        action="store_true",
        help="count only the parses that agree with the input's trees or base pairs",
    )
    options.add_output(parser, "the trained grammar", replaces_grammar=True)
    options.add_resources(parser)


def run(args: Namespace) -> None:
    grammar, corpus = options.grammar_and_corpus(args)

    from syntagma.chart import train
    from syntagma.chart.agreement import guide_for, note_unused_structures
    from syntagma.grammar import write_grammar

    guide = guide_for(grammar, corpus) if args.structures else None
    if guide is None:
        note_unused_structures(corpus)
    trained, history = train(grammar, corpus, args.iterations, args.pseudocount, guide=guide)
    write_grammar(trained, args.output)
    print(
        f"iterations: {len(history) - 1}; "
        f"log2 likelihood: {history[0]:z.6f} before, {history[-1]:z.6f} after",
        file=sys.stderr,
    )
