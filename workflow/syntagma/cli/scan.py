"""syntagma scan"""

import sys
from argparse import ArgumentParser, Namespace

from syntagma.cli import options


def add_arguments(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    parser.add_argument(
        "input",
        metavar="GENOME",
        help="FASTA, GenBank, EMBL, or GFF3 with its sequence; - is standard input",
    )
    parser.add_argument(
        "--min-bits", type=options.number(float), metavar="X", help="report hits of X bits or more"
    )
    parser.add_argument(
        "--max-fdr",
        type=options.number(float, 0, 1),
        metavar="Q",
        help="report hits up to this false discovery rate (default: 0.25, or 1 with --min-bits)",
    )
    parser.add_argument(
        "--format",
        choices=("bed", "ucsc", "gff3", "tsv"),
        default="bed",
        help="ucsc is BED with scores from 0 to 1000; gff3 and tsv add each hit's E-value, "
        "false discovery rate, sequence and structure (default: bed)",
    )
    parser.add_argument(
        "--background",
        metavar="B",
        help="'markov' for the genome's triplets, 'input' for its base frequencies, "
        "'uniform', or a list such as a=0.3,c=0.2,g=0.2,t=0.3 (default: markov, with corrections "
        "for the terminator grammars at high GC and for their mirror images)",
    )
    parser.add_argument(
        "--max-length",
        type=options.number(int, 1),
        metavar="N",
        help="the longest hit (default: 70, or more if the grammar often gives more)",
    )
    options.add_output(parser, "the hits")
    options.add_seed(parser)
    options.add_resources(parser)


def run(args: Namespace) -> None:
    from syntagma.biology.scan.genome import open_genome
    from syntagma.biology.scan.output import write_hits
    from syntagma.biology.scan.search import ScanSettings, check_alphabet, scan
    from syntagma.grammar import load_grammar

    grammar = load_grammar(args.grammar)
    check_alphabet(grammar)
    settings = ScanSettings(
        args.min_bits, args.max_fdr, args.background, args.max_length, args.seed
    )
    with open_genome(args.input) as genome:
        hits = scan(grammar, genome, settings)
        write_hits(hits, genome, grammar, args.format, args.output)
    summary = "No hits. To see weaker ones, raise --max-fdr or set a low --min-bits."
    if len(hits.bits):
        summary = (
            f"{len(hits.bits):,} hits of {hits.bits.min():.1f} bits or more. Shuffled sequence of "
            f"the same length would give about {hits.evalue.max():,.1f}."
        )
    if "family" in grammar.extras:
        summary += " A filter skips places whose bases alone fit badly; 'score --local' has none."
    print(summary, file=sys.stderr)
