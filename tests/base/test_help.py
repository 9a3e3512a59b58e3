import importlib

import numba
import pytest

from syntagma.base.compiling import on_compiling
from syntagma.cli.main import COMMANDS, _parser, main


@pytest.mark.parametrize("command", COMMANDS)
def test_help_ends_with_an_example_that_the_command_accepts(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    program, *example = capsys.readouterr().out.splitlines()[-1].split()
    assert (program, example[0]) == ("syntagma", command)
    if command != "run":
        module = importlib.import_module(f"syntagma.cli.{command}")
        assert _parser(command).parse_args(example).run is module.run


def test_compiling_is_announced_once_and_only_when_it_happens():
    said, double = [], numba.njit(lambda x: 2 * x)
    for expected in (1, 1):
        with on_compiling(lambda: said.append("compiling")):
            double(1), double(1.5)
        assert len(said) == expected
