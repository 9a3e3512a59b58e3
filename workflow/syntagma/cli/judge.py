"""syntagma judge"""

from argparse import ArgumentParser, Namespace

from syntagma.cli import options


def add_arguments(parser: ArgumentParser) -> None:
    options.add_input(parser, "TRAIN")
    parser.add_argument(
        "items",
        metavar="ITEMS",
        help="a table with the columns good and bad, or sentence, choice1, choice2, ..., answer",
    )
    parser.add_argument(
        "--method",
        choices=(
            "combined",
            "classes",
            "structured",
            "input-module",
            "bigram",
            "trigram",
            "grammar",
        ),
        default="combined",
        help="what scores a sentence (default: the class and recurrent models combined)",
    )
    parser.add_argument(
        "--summary",
        action="store_true",
        help="write accuracy and the share answered by paradigm, not a row for each item",
    )
    options.add_output(parser, "the table")
    options.add_seed(parser)
    options.add_resources(parser)


def run(args: Namespace) -> None:
    from syntagma.base.tables import write_table
    from syntagma.language_model.judging.items import read_items
    from syntagma.language_model.judging.judgement import judge, summarise

    items = read_items(args.items, args.prose)
    verdicts = judge(options.read_input(args), items, args.method, args.seed, args.items)
    write_table(summarise(verdicts) if args.summary else verdicts, args.output)
