"""`syntagma motifs`: the motifs of a set of DNA, RNA or protein sequences."""

from argparse import ArgumentParser, Namespace

from syntagma.base.files import writing
from syntagma.cli import options


def add_arguments(parser: ArgumentParser) -> None:
    options.add_input(parser)
    options.add_output(parser, "the motifs")
    parser.add_argument(
        "--format",
        choices=("tsv", "bed", "meme"),
        default="tsv",
        help="a table, the sites, or letter-probability matrices (default: tsv)",
    )
    parser.add_argument(
        "--top", type=options.number(int, 1), metavar="N", help="only the N best (default: all)"
    )
    parser.add_argument(
        "--figure",
        type=options.picture,
        metavar="FILE",
        help="draw the best motifs' logos and aligned sites in this .png, .pdf or .svg",
    )
    parser.add_argument(
        "--strands",
        choices=("both", "given"),
        help="the strands to search (default: both for DNA, the given one for RNA)",
    )
    parser.add_argument(
        "--candidates",
        choices=("all", "mex"),
        default="all",
        help="MEX's motifs and every over-represented word, or MEX's alone (default: all)",
    )
    fraction = options.number(float, 0, 1)
    parser.add_argument("--eta", type=fraction, default=0.9, help="MEX's drop (default: 0.9)")
    parser.add_argument(
        "--alpha", type=fraction, default=0.01, help="MEX's significance level (default: 0.01)"
    )
    options.add_seed(parser)
    options.add_resources(parser)


def run(args: Namespace) -> None:
    from syntagma.biology.motifs.discovery import discover, mex_words
    from syntagma.biology.motifs.formats import FORMATS
    from syntagma.biology.motifs.index import WordIndex

    both_strands = args.strands == "both" if args.strands else None
    index = WordIndex(options.read_input(args), both_strands)
    extracted = mex_words(index, args.eta, args.alpha)
    discovery = discover(index, extracted, only_mex=args.candidates == "mex")
    discovery = discovery._replace(motifs=discovery.motifs[: args.top])
    if args.figure:
        from syntagma.figures.motifs import save_overview

        save_overview(discovery, args.figure)
    with writing(args.output) as stream:
        stream.writelines(FORMATS[args.format](discovery))
