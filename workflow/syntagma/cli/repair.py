"""syntagma repair"""

from __future__ import annotations

import sys
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from typing import TYPE_CHECKING

from syntagma.base.errors import warn
from syntagma.cli import options

if TYPE_CHECKING:
    from syntagma.corpus import Corpus
    from syntagma.repair import Mended


def add_arguments(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    options.add_input(parser)
    parser.add_argument("-o", "--output", metavar="OUT", help="write the mended grammar here")
    parser.add_argument(
        "--accept",
        metavar="TABLE",
        help="add the hypotheses of an edited table, and no others; then list what still fails",
    )
    parser.add_argument(
        "--top",
        type=options.number(int, 0),
        default=200,
        metavar="N",
        help="list the best N hypotheses; 0 lists all (default: 200)",
    )
    parser.add_argument(
        "--ranking",
        choices=("evidence", "paper", "frequency"),
        default="evidence",
        help="by plausibility scaled by the evidence (the default), by the paper's plausibility, "
        "or by the number of instances",
    )
    parser.add_argument(
        "--threshold",
        type=options.number(float, 0, 1),
        default=0.1,
        metavar="X",
        help="delete a node with less than this share of its best rival's GP (default: 0.1)",
    )
    for flag, high, text in (
        ("--max-defects", 20, "hypotheses that one analysis of a sentence may use (default: 4)"),
        ("--max-length", 500, "skip failed sentences of more tokens (default: 60)"),
        ("--min-sentences", 1e9, "sentences that must vouch for a rule before -o adds it"),
    ):
        parser.add_argument(flag, type=options.number(int, 1, high), metavar="N", help=text)
    _add_filters(parser)
    options.add_resources(parser)


def _add_filters(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("filters", "the forms that a hypothesis may take")
    group.add_argument(
        "--filters",
        choices=("grammar", "paper"),
        help="take the filters not set below from the grammar (the default), or from the paper",
    )
    group.add_argument(
        "--max-daughters",
        type=options.number(int, 1, 30),
        metavar="N",
        help="the longest right-hand side",
    )
    for flag, text in (
        ("--unary", "rules with one nonterminal as their only daughter"),
        ("--collectable", "daughters that an existing rule could collect"),
        ("--lexical-mothers", "phrase rules for a lexical category"),
        ("--terminals", "words inside phrase rules"),
    ):
        group.add_argument(flag, action=BooleanOptionalAction, help=f"allow {text}")


def run(args: Namespace) -> None:
    from syntagma.base.tables import write_rows
    from syntagma.corpus.matching import adapt
    from syntagma.grammar import load_grammar, write_grammar
    from syntagma.grammar.read import grammar_path
    from syntagma.repair import RepairSettings, accept, diagnose, mend
    from syntagma.repair.edit import adding
    from syntagma.repair.reports.table import COLUMNS, read_accepted, skipped, table_rows

    if args.output:
        options.check_spared(args.output, grammar_path(args.grammar))
    grammar = load_grammar(args.grammar, partial=True)
    corpus = adapt(options.read_input(args, grammar.terminals), grammar.terminals)
    accepted = read_accepted(args.accept, grammar, corpus) if args.accept else []
    settings = RepairSettings.of(vars(args))

    census, hypotheses = diagnose(adding(grammar, accepted), corpus, settings)
    _tell(_coverage(census.parsed, corpus, is_after_accepting=bool(args.accept)))
    for message in skipped(census, settings.max_defects):
        warn(message)
    if args.output:
        if args.accept:
            mended = accept(grammar, corpus, accepted)
        else:
            mended = mend(grammar, corpus, settings, hypotheses)
        write_grammar(mended.grammar, args.output)
        for production in mended.added:
            _tell(f"added {production}")
        if not args.accept:
            _report_coverage(mended, corpus, census.max_length)
    if args.output not in ("-", "/dev/stdout"):
        ranking = hypotheses.rank(args.ranking, args.threshold) if hypotheses else None
        rows = table_rows(hypotheses, ranking, args.top) if hypotheses and ranking else ()
        write_rows(COLUMNS, rows, None)


def _coverage(parsed: Corpus, corpus: Corpus, is_after_accepting: bool) -> str:
    from syntagma.repair.diagnose import MAX_PARSED_LENGTH

    count, total = round(parsed.weights.sum()), round(corpus.weights.sum())
    when = " with the accepted hypotheses" if is_after_accepting else ""
    if count == total:
        return f"Every sentence parses{when or ', so there is nothing to repair'}."
    untried = " or are too long to try" if corpus.lengths.max() > MAX_PARSED_LENGTH else ""
    return f"{total - count:,} of {total:,} sentences have no parse{when}{untried}."


def _report_coverage(mended: Mended, corpus: Corpus, max_length: int) -> None:
    """What automatic mending left. No rule is proposed for a sentence over `max_length`."""
    from syntagma.repair.diagnose import parses

    failing = corpus.take(~parses(mended.grammar, corpus))
    if len(failing):
        count = round(failing.weights.sum())
        message = "1 sentence still fails." if count == 1 else f"{count:,} sentences still fail."
        if failing.lengths.min() <= max_length:
            message += (
                " To add rules that few sentences vouch for, lower --min-sentences or use --accept."
            )
        _tell(message)
    elif mended.added:
        _tell("The mended grammar parses every sentence.")


def _tell(message: str) -> None:
    print(message, file=sys.stderr)
