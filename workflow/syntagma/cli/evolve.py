"""syntagma evolve"""

from argparse import ArgumentParser, Namespace

from syntagma.cli import options
from syntagma.evolve.settings import PROCEDURES, EvolutionSettings


def add_arguments(parser: ArgumentParser) -> None:
    memetic, paper = PROCEDURES["memetic"], PROCEDURES["paper"]
    options.add_input(parser)
    parser.add_argument(
        "--nonterminals",
        type=options.number(int, 1),
        metavar="K",
        help="use at most K nonterminals (default: as many as give the shortest description)",
    )
    parser.add_argument(
        "--procedure",
        choices=tuple(PROCEDURES),
        default="memetic",
        help="memetic refits each child and restarts; paper is the plain genetic algorithm "
        "(default: memetic)",
    )
    parser.add_argument(
        "--restarts",
        type=options.number(int, 0),
        metavar="N",
        help="start again at most N times when a population stagnates "
        f"(default: {memetic.restarts}, or {paper.restarts} for the paper's procedure)",
    )
    parser.add_argument(
        "--evaluations",
        type=options.number(int, 1),
        metavar="N",
        help=f"stop after about N passes over the sentences (default: {memetic.evaluations}, "
        f"or {paper.evaluations} for the paper's)",
    )
    options.add_output(parser, "the grammar")
    options.add_seed(parser)
    options.add_resources(parser)


def run(args: Namespace) -> None:
    from syntagma.evolve.search import evolve
    from syntagma.grammar import write_grammar

    settings = EvolutionSettings.of(vars(args))
    write_grammar(evolve(options.read_input(args), settings, args.seed).grammar, args.output)
