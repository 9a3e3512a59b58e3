"""syntagma parse"""

from __future__ import annotations

import math
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING

from syntagma.base.errors import InputError
from syntagma.cli import options

if TYPE_CHECKING:
    from syntagma.corpus import Corpus
    from syntagma.corpus.tree import Tree
    from syntagma.grammar import Grammar


def add_arguments(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    options.add_input(parser)
    form = parser.add_mutually_exclusive_group()
    form.add_argument(
        "--dot-bracket",
        action="store_true",
        help="write each id, sequence and secondary structure on three lines, as ViennaRNA does",
    )
    form.add_argument(
        "--stockholm",
        action="store_true",
        help="align the sequences to a family's grammar, and write that with its structure",
    )
    form.add_argument("--count", action="store_true", help="write each sequence's number of parses")
    parser.add_argument(
        "--best",
        type=options.number(int, 1, 1_000_000),
        metavar="N",
        help="write a table of each sequence's N most probable trees or structures",
    )
    parser.add_argument(
        "--posterior",
        action="store_true",
        help="give the tree or structure of highest expected accuracy, not the most probable one",
    )
    parser.add_argument(
        "--local",
        action="store_true",
        help="parse each sequence's best part, as 'score --local' finds it, inside its flanks",
    )
    parser.add_argument(
        "--all-symbols",
        action="store_true",
        help="show the grammar's own names, and the helper symbols that it marks as hidden",
    )
    options.add_output(parser, "the trees")
    options.add_resources(parser)


def run(args: Namespace) -> None:
    if args.count and (args.posterior or args.local):
        raise InputError("--count counts every parse of the whole sequence. Drop the other flag.")
    if args.best and (args.count or args.posterior or args.local):
        raise InputError("--best ranks the parses of the whole sequence. Drop the other flag.")
    if args.stockholm and (args.best or args.posterior):
        raise InputError("--stockholm gives each sequence's best alignment. Drop the other flag.")
    grammar, corpus = options.grammar_and_corpus(args)

    import numpy as np

    from syntagma.base.files import writing
    from syntagma.grammar.pairing import warn_of_failures

    if args.stockholm:
        from syntagma.induce.family.stockholm import stockholm_lines

        with writing(args.output) as stream:
            stream.writelines(f"{line}\n" for line in stockholm_lines(grammar, corpus, args.local))
        return
    if args.count:
        failed = _write_counts(grammar, corpus, args.output)
    elif args.best:
        failed = _write_best(grammar, corpus, args)
    else:
        failed = []
        entries = (_structures if args.dot_bracket else _trees)(grammar, corpus, args)
        with writing(args.output) as stream:
            for text, is_parsed in entries:
                print(text, file=stream)
                failed.append(not is_parsed)
    warn_of_failures(grammar, corpus, np.array(failed, bool))


def _write_counts(grammar: Grammar, corpus: Corpus, output: str | None) -> list[bool]:
    from syntagma.base.tables import write_rows
    from syntagma.chart import count_parses

    counts = count_parses(grammar, corpus)
    # Decimal, because str refuses an int of over 4,300 digits.
    printed = ("inf" if count == math.inf else Decimal(count) for count in counts)
    write_rows(["id", "parses"], zip(corpus.ids, printed), output)
    return [count == 0 for count in counts]


def _write_best(grammar: Grammar, corpus: Corpus, args: Namespace) -> list[bool]:
    from syntagma.base.tables import write_rows
    from syntagma.chart.ranking import best_parses

    def show(tree: Tree) -> str:
        if args.dot_bracket:
            return tree.dot_bracket()
        return (tree if args.all_symbols else tree.relabelled(grammar.labels)).penn()

    def rows() -> Iterator[tuple[str, int, str, str]]:
        for name, found in zip(corpus.ids, parses):
            failed.append(not found)
            for rank, (shown, bits) in enumerate((found or nothing).items(), 1):
                yield name, rank, f"{bits:z.6f}", shown

    column, nothing = (
        ("structure", {"": -math.inf}) if args.dot_bracket else ("tree", {"()": -math.inf})
    )
    parses = best_parses(grammar, corpus, args.best, show)
    failed: list[bool] = []
    write_rows(["id", "rank", "bits", column], rows(), args.output)
    return failed


def _trees(grammar: Grammar, corpus: Corpus, args: Namespace) -> Iterator[tuple[str, bool]]:
    from syntagma.chart.reading import best_trees

    for tree in best_trees(grammar, corpus, args.posterior, args.local, not args.all_symbols):
        yield ("()", False) if tree is None else (tree.penn(), True)


def _structures(grammar: Grammar, corpus: Corpus, args: Namespace) -> Iterator[tuple[str, bool]]:
    from syntagma.chart.reading import best_structures

    for index, structure in enumerate(best_structures(grammar, corpus, args.posterior, args.local)):
        bases = corpus.text(index).upper() if corpus.is_nucleotide else corpus.text(index)
        yield f">{corpus.ids[index]}\n{bases}\n{structure or ''}", structure is not None
