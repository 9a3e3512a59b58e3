"""syntagma parse"""

import math
from argparse import ArgumentParser, Namespace
from decimal import Decimal

from syntagma.cli import options


def add_arguments(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    options.add_input(parser)
    form = parser.add_mutually_exclusive_group()
    form.add_argument(
        "--dot-bracket",
        action="store_true",
        help="write each id, sequence and secondary structure on three lines, as ViennaRNA does",
    )
    form.add_argument("--count", action="store_true", help="write each sequence's number of parses")
    options.add_output(parser, "the trees")
    options.add_resources(parser)


def run(args: Namespace) -> None:
    grammar, corpus = options.grammar_and_corpus(args)

    import numpy as np

    from syntagma import chart
    from syntagma.base.files import writing
    from syntagma.base.tables import write_rows
    from syntagma.grammar.pairing import warn_of_failures

    failed = np.zeros(len(corpus), bool)
    if args.count:
        counts = chart.count_parses(grammar, corpus)
        failed[:] = [count == 0 for count in counts]
        # Decimal, because str refuses an int of over 4,300 digits.
        printed = ("inf" if count == math.inf else Decimal(count) for count in counts)
        write_rows(["id", "parses"], zip(corpus.ids, printed), args.output)
    else:
        parses = chart.viterbi(grammar, corpus)
        with writing(args.output) as stream:
            for index, (tree, _) in enumerate(parses):
                failed[index] = tree is None
                if args.dot_bracket:
                    structure = "" if tree is None else tree.dot_bracket()
                    bases = corpus.text(index)
                    bases = bases.upper() if corpus.is_nucleotide else bases
                    print(f">{corpus.ids[index]}", bases, structure, sep="\n", file=stream)
                else:
                    print("()" if tree is None else tree.penn(), file=stream)
    warn_of_failures(grammar, corpus, failed)
