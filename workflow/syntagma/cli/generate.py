"""syntagma generate"""

from argparse import ArgumentParser, Namespace

from syntagma.cli import options


def add_arguments(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    parser.add_argument(
        "-n", type=options.number(int, 0, 1e8), default=10, help="how many sentences (default: 10)"
    )
    parser.add_argument(
        "--max-length",
        type=options.number(int, 0, 1e7),
        default=500,
        metavar="N",
        help="draw a sentence again if it passes N tokens (default: 500)",
    )
    parser.add_argument(
        "--max-depth",
        type=options.number(int, 1),
        metavar="N",
        help="choose only productions that can finish within a tree of N levels",
    )
    parser.add_argument("--fasta", action="store_true", help="write FASTA, with no spaces")
    options.add_output(parser, "the sentences")
    options.add_seed(parser)
    options.add_resources(parser)


def run(args: Namespace) -> None:
    from syntagma.corpus.write import write_fasta, write_sentences
    from syntagma.grammar import load_grammar, sample

    grammar = load_grammar(args.grammar)
    corpus = sample(
        grammar, args.n, args.seed, max_depth=args.max_depth, max_length=args.max_length
    )
    (write_fasta if args.fasta else write_sentences)(corpus, args.output)
