"""syntagma adios"""

from __future__ import annotations

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from pathlib import Path
from typing import TYPE_CHECKING
from warnings import catch_warnings, filterwarnings

from syntagma.base.files import check_writable
from syntagma.cli import options

if TYPE_CHECKING:
    from syntagma.adios import Model

_TREES = 5


def add_arguments(parser: ArgumentParser) -> None:
    options.add_input(parser)
    options.add_output(parser, "the grammar")
    add = parser.add_argument
    add("--eta", type=float, help="a drop is a ratio below this (default: 0.8; thesis: 0.6)")
    add("--alpha", type=float, help="the significance that a drop needs (default: 0.01)")
    add("--window", type=int, metavar="L", help="the context window of a class (default: 4)")
    add("--omega", type=float, help="the overlap at which a class is reused (default: 0.65)")
    add(
        "--mode",
        type=str.upper,
        choices=("A", "B"),
        help="rewire a pattern everywhere (A, the default), or only where it is significant (B)",
    )
    add(
        "--learners",
        type=options.number(int, 1, 100_000),
        default=1,
        metavar="N",
        help="train on N permutations of the corpus, and mix their grammars (default: 1)",
    )
    add("--classes", metavar="FILE", help="equivalence classes to start with, a line of words each")
    add(
        "--procedure",
        choices=("tuned", "contextual", "thesis"),
        help="tuned (the default) is our choices where the thesis leaves room; contextual also "
        "keeps a class out of contexts that use only part of it; thesis is its letter",
    )
    add(
        "--productive",
        action=BooleanOptionalAction,
        help="a tie goes to the pattern that admits more strings (default: yes)",
    )
    add("--two-stage", action="store_true", help="for text without spaces: find words first")
    add("--recursion", action="store_true", help="add loops where patterns match afterwards")
    add(
        "--probabilities",
        choices=("counts", "inside-outside"),
        help="how to estimate them (default: counts)",
    )
    add("--patterns", metavar="FILE", help="write a table of the patterns and classes")
    add("--paths", metavar="FILE", help="write the corpus in root patterns")
    add("--figures", metavar="FOLDER", help="draw pattern trees and the first search path's matrix")
    options.add_seed(parser)
    options.add_resources(parser)


def run(args: Namespace) -> None:
    from syntagma.adios import AdiosSettings, learn_cohort, to_grammar
    from syntagma.adios.given import read_classes
    from syntagma.adios.loading import as_letters
    from syntagma.adios.rules import warn_if_patternless
    from syntagma.base.progress import progress
    from syntagma.grammar import mixture, write_grammar

    settings = AdiosSettings.of(vars(args))
    check_writable(Path(args.figures, "search_path.png") if args.figures else None)
    options.check_distinct(args.output or "-", args.patterns, args.paths)
    if args.two_stage and args.tokens == "auto":
        with catch_warnings():
            filterwarnings("ignore", ".* read as one word")  # It is about to be split.
            corpus = as_letters(options.read_input(args))
    else:
        corpus = options.read_input(args)
    classes = read_classes(args.classes, corpus) if args.classes else []
    cohort = learn_cohort(corpus, settings, args.learners, args.seed, classes)
    grammars, models = [], list["Model"]()
    for model in progress(cohort, "learners", args.learners):
        warn_if_patternless(model)
        grammars.append(to_grammar(model))
        if args.patterns or args.paths or not models:
            models.append(model)
    _write_tables(models, args)
    if args.figures:
        _draw(models[0], Path(args.figures))
    write_grammar(mixture(grammars), args.output)


def _write_tables(models: list[Model], args: Namespace) -> None:
    if not (args.patterns or args.paths):
        return
    import pandas as pd

    from syntagma.adios.inventory import path_table, unit_table
    from syntagma.base.tables import write_table

    for path, table in ((args.patterns, unit_table), (args.paths, path_table)):
        if path:
            frames = {number: table(model) for number, model in enumerate(models, 1)}
            write_table(pd.concat(frames, names=["learner"]).reset_index(level=0), path)


def _draw(model: Model, folder: Path) -> None:
    from syntagma.adios.inventory import example_matrix, showcase, tree_table
    from syntagma.figures.adios import matrix_picture, tree_picture
    from syntagma.figures.style import save, style

    folder.mkdir(parents=True, exist_ok=True)
    with style():
        save(matrix_picture(example_matrix(model.corpus)), folder)
        for pattern in showcase(model, _TREES):
            save(
                tree_picture(tree_table(model, pattern))._replace(name=model.name(pattern)), folder
            )
