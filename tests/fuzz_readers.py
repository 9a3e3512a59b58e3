"""Fuzz the readers: `make fuzz`. Any error but InputError is a finding."""

import sys
import tempfile
import warnings
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["syntagma"]):
    from syntagma.corpus.read import TOKENS, read_corpus
    from syntagma.errors import InputError
    from syntagma.grammar import format_grammar, load_grammar, parse_grammar
    from syntagma.tables import read_table


def read_everything(path, data):
    path.write_bytes(data)
    with suppress(InputError):
        read_corpus(path, TOKENS[len(data) % len(TOKENS)])
    with suppress(InputError):
        read_table(path)
    try:
        grammar = load_grammar(path)
    except InputError:
        return
    assert len(parse_grammar(format_grammar(grammar))) == len(grammar)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as scratch:
        (found := Path(scratch, "found")).mkdir()
        seeds = Path(__file__).parent / "inputs"
        atheris.Setup(
            [*sys.argv, str(found), str(seeds)],
            lambda data: read_everything(Path(scratch, "input"), data),
        )
        atheris.Fuzz()
