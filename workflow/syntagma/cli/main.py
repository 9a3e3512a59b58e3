"""The `syntagma` command. Only the chosen command's module is imported."""

import argparse
import atexit
import gc
import importlib
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from syntagma.base.errors import InputError, advising, plain_warnings, suggestion
from syntagma.base.version import __version__

COMMANDS = {
    "learn": "learn a grammar from an RNA family, a text or a treebank, with no settings",
    "run": "run the workflow in this folder; arguments are those of 'snakemake --help'",
    "score": "the probability of each sequence, or of its best part, in bits",
    "parse": "the best tree of each sequence, or its number of parses",
    "compare": "score predicted trees or base pairs against known ones",
    "generate": "sample sentences from a grammar",
    "train": "fit a grammar's probabilities by inside-outside",
    "refine": "improve a grammar's structure by EM and EXPAND",
    "repair": "find the rules and words that a grammar is missing",
    "adios": "learn patterns and classes by ADIOS",
    "evolve": "evolve a grammar by a genetic algorithm",
    "scan": "find a grammar's hits in a genome",
    "motifs": "find motifs in DNA or protein",
    "segment": "split unspaced text into words",
    "perplexity": "compare language models on held-out text",
    "judge": "choose the grammatical sentence among alternatives",
}

EXAMPLES = {
    "learn": "family.fa -o family.pcfg --picture family.png",
    "run": "--cores 2 --configfile mine.yaml",
    "score": "family.pcfg candidates.fa",
    "parse": "fold rnas.fa --posterior --dot-bracket",
    "compare": "known.dbn predicted.dbn",
    "generate": "english -n 20",
    "train": "g6 known.sto --structures -o fitted.pcfg",
    "refine": "hairpin windows.fa --local -o refined.pcfg",
    "repair": "grammar.cfg corpus.txt -o missing.tsv",
    "adios": "corpus.txt -o patterns.pcfg",
    "evolve": "strings.txt --nonterminals 6 -o evolved.pcfg",
    "scan": "terminator genome.fa --format gff3 -o terminators.gff3",
    "motifs": "promoters.fa --top 5 --figure logos.png",
    "segment": "unspaced.txt -o words.txt",
    "perplexity": "train.txt test.txt --grammar learned.pcfg",
    "judge": "train.txt items.txt --summary",
}


class _ArgumentParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message.rstrip('.')}. See '{self.prog} --help'.")


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = _ArgumentParser(
        prog="syntagma",
        description="Learn, refine and repair stochastic context-free grammars from raw sequences.",
    )
    parser.add_argument("--version", action="version", version=f"syntagma {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        description = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(
            name,
            help=summary,
            description=description,
            epilog=f"example:\n  syntagma {name} {EXAMPLES[name]}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        if name == chosen != "run":
            module = importlib.import_module(f"syntagma.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run, flags=set(command._option_string_actions))
    return parser


def _dispatch(arguments: list[str]) -> int:
    chosen = arguments[0] if arguments else "--help"
    if not chosen.startswith("-") and chosen not in COMMANDS:
        raise InputError(
            f"there is no command '{chosen}'.{suggestion(chosen, COMMANDS)} See 'syntagma --help'."
        )
    if chosen == "run" and arguments[1:] not in (["-h"], ["--help"]):  # Snakemake parses them.
        return importlib.import_module("syntagma.cli.run").run_workflow(arguments[1:])
    args = _parser(chosen).parse_args(arguments or [chosen])
    importlib.import_module("syntagma.cli.options").apply_common(args)
    with advising(args.flags):
        status = args.run(args) or 0
    sys.stdout.flush()
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    atexit.register(gc.freeze)  # Collecting numba's objects at exit takes a fifth of a second.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        with plain_warnings():
            return _dispatch(list(sys.argv[1:] if arguments is None else arguments))
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # As in `syntagma generate ... | head`.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
