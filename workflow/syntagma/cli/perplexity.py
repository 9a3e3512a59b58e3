"""syntagma perplexity"""

from argparse import ArgumentParser, Namespace

from syntagma.cli import options


def add_arguments(parser: ArgumentParser) -> None:
    options.add_input(parser, "TRAIN")
    parser.add_argument("test", metavar="TEST", help="the text to predict")
    parser.add_argument(
        "--dev",
        metavar="FILE",
        help="text to fit the interpolation's weights on (default: a tenth of TRAIN)",
    )
    parser.add_argument(
        "--learners",
        type=options.number(int, 0, 1000),
        metavar="N",
        help="ADIOS learners in the structured models; 0 leaves them out "
        "(default: 10, falling to 0 past 500,000 words)",
    )
    parser.add_argument(
        "--grammar", help="a grammar file, or a bundled grammar's name, to add as a model"
    )
    options.add_output(parser, "the table")
    options.add_seed(parser)
    options.add_resources(parser)


def run(args: Namespace) -> None:
    from syntagma.base.tables import write_table
    from syntagma.grammar import load_grammar
    from syntagma.language_model.comparison import Recipe, compare_models, default_learners

    training = options.read_input(args)
    test = options.read_beside(args, args.test, training)
    development = options.read_beside(args, args.dev, training) if args.dev else None
    learners = default_learners(training) if args.learners is None else args.learners
    recipe = Recipe(
        learners, args.seed, grammar=load_grammar(args.grammar) if args.grammar else None
    )
    write_table(compare_models(training, test, development, recipe), args.output)
