"""The arguments that commands share."""

from __future__ import annotations

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from syntagma.base.errors import InputError
from syntagma.base.files import PathLike, check_writable, is_stream
from syntagma.base.limits import DEFAULTS, set_limits
from syntagma.base.threads import set_threads

if TYPE_CHECKING:
    from syntagma.corpus import Corpus
    from syntagma.grammar import Grammar

N = TypeVar("N", int, float)
# The arguments that name data never to be written over, and those that name files to write.
_INPUTS = ("input", "genome", "test", "dev", "items", "truth", "negatives", "classes", "accept")
_OUTPUTS = ("output", "report", "table", "patterns", "paths", "picture", "figure")


def number(kind: type[N], low: float = -math.inf, high: float = math.inf) -> Callable[[str], N]:
    """An argument type for a finite number from `low` to `high`, both included."""

    def convert(text: str) -> N:
        try:
            value = kind(text)
            if low <= value <= high and math.isfinite(value):
                return value
        except (ValueError, OverflowError):
            pass
        noun = "a whole number" if kind is int else "a number"
        span = f" from {low:g} to {high:g}" if high < math.inf else f" of {low:g} or more"
        raise ArgumentTypeError(f"'{text}' is not {noun}{span if low > -math.inf else ''}")

    return convert


def picture(text: str) -> str:
    """An argument type for the name of a figure's file."""
    if Path(text).suffix.lower() not in (".png", ".pdf", ".svg"):
        raise ArgumentTypeError(f"{text} must end in .svg, .png or .pdf")
    return text


def _limit(text: str) -> tuple[str, int]:
    name, _, value = text.partition("=")
    return name, number(int, 1)(value)


def add_grammar(parser: ArgumentParser) -> None:
    parser.add_argument(
        "grammar", metavar="GRAMMAR", help="a grammar file, or a bundled grammar's name"
    )


def add_input(parser: ArgumentParser, metavar: str = "INPUT") -> None:
    """Adds the arguments that `read_input` needs."""
    parser.add_argument(
        "input",
        metavar=metavar,
        help="sequences, or text with a sentence a line; - is standard input",
    )
    add_tokens(parser)


def add_tokens(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--tokens",
        choices=("auto", "words", "letters", "nucleotides", "protein"),
        default="auto",
        help="how to split the input (default: by its content)",
    )
    add_layout(parser)


def add_layout(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--prose", action="store_true", help="split running text into sentences and words"
    )
    parser.add_argument(
        "--column",
        metavar="NAME",
        help="the column of a table to read, by name or number (default: its text or sequences)",
    )


def add_output(parser: ArgumentParser, what: str, replaces_grammar: bool = False) -> None:
    """Adds `args.output`. It may not be an input, but for a grammar that the command improves."""
    parser.set_defaults(replaces_grammar=replaces_grammar)
    parser.add_argument(
        "-o", "--output", metavar="OUT", help=f"write {what} here, not to standard output"
    )


def add_seed(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--seed", type=number(int, 0), default=0, help="the random seed (default: 0)"
    )


def add_resources(parser: ArgumentParser) -> None:
    """Adds --threads and --limit, which take effect before the command runs."""
    parser.add_argument(
        "--threads", type=number(int, 1), metavar="N", help="threads to use (default: every core)"
    )
    defaults = ", ".join(f"{name}={value}" for name, value in DEFAULTS.items())
    parser.add_argument(
        "--limit",
        type=_limit,
        action="append",
        metavar="NAME=N",
        help=f"change a limit on input (defaults: {defaults})",
    )


def apply_common(args: Namespace) -> None:
    set_threads(getattr(args, "threads", None))
    set_limits(**dict(getattr(args, "limit", None) or ()))
    for name in (*_INPUTS, *_OUTPUTS, "grammar", "given", "figures"):
        # A shell leaves the ~ of --test=~/a.
        if isinstance(path := getattr(args, name, None), str) and path.startswith("~/"):
            setattr(args, name, str(Path(path).expanduser()))
    outputs = {name: path for name in _OUTPUTS if (path := getattr(args, name, None))}
    sources = [path for name in _INPUTS if (path := getattr(args, name, None))]
    grammar = getattr(args, "grammar", None) or getattr(args, "given", None)
    for name, output in outputs.items():
        check_writable(output)
        check_spared(output, *sources)
        if grammar and not (name == "output" and getattr(args, "replaces_grammar", False)):
            check_spared(output, grammar)
    check_distinct(*(path for path in outputs.values() if not is_stream(path)))


def check_spared(output: str, *sources: PathLike) -> None:
    target = Path(output)
    if target.is_file() and any(Path(s).exists() and target.samefile(s) for s in sources):
        raise InputError(f"{output} is an input, and would be overwritten. Choose another name.")


def check_distinct(*outputs: str | None) -> None:
    taken = set()
    for path in filter(None, outputs):
        if (target := Path(path).resolve()) in taken:
            name = "standard output" if path == "-" else path
            raise InputError(f"{name} is named twice. Give each output a file of its own.")
        taken.add(target)


def read_input(args: Namespace, terminals: Sequence[str] = ()) -> Corpus:
    """`args.input`, read as the flags say. `terminals` are those of a grammar that will see it."""
    from syntagma.corpus.read import read_as
    from syntagma.corpus.records import Reading

    return read_as(args.input, Reading(args.tokens, args.prose, args.column, terminals=terminals))


def read_beside(args: Namespace, path: str, first: Corpus) -> Corpus:
    """Another corpus of the command, such as a test set, in the same tokens as the `first`."""
    from syntagma.corpus.read import read_like
    from syntagma.corpus.records import Reading

    if path == "-" == args.input:
        raise InputError("standard input cannot be read twice. Give one of the inputs as a file.")
    reading = Reading(args.tokens, args.prose, args.column, terminals=first.vocabulary)
    return read_like(path, first, reading)


def grammar_and_corpus(args: Namespace) -> tuple[Grammar, Corpus]:
    """Read `args.grammar`, and `args.input` as that grammar should see it."""
    from syntagma.grammar import load_grammar
    from syntagma.grammar.pairing import paired

    grammar = load_grammar(args.grammar)
    terminals = () if grammar.extras.get("template") else grammar.terminals
    return paired(grammar, read_input(args, terminals))
