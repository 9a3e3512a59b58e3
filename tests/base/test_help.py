import importlib
import os
import signal
import subprocess
import sys

import numba
import pytest

from syntagma.base import compiling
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


@pytest.mark.parametrize(("threads", "compiles", "helpers"), [(2, 1, 1), (1, 1, 0), (2, 0, 0)])
def test_a_spare_core_compiles_ahead_and_stops_with_the_block(
    monkeypatch, tmp_path, threads, compiles, helpers
):
    (tmp_path / "ahead.py").write_text("import time\ndef warm_up(): time.sleep(600)\n")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setattr(compiling, "thread_count", lambda: threads)
    started, popen = [], subprocess.Popen
    monkeypatch.setattr(
        subprocess, "Popen", lambda *a, **k: started.append(popen(*a, **k)) or started[-1]
    )
    with compiling.compiling_ahead("ahead"):
        if compiles:
            numba.njit(lambda x: 2 * x)(1)
        assert [process.poll() for process in started] == [None] * helpers
    assert [process.returncode for process in started] == [-signal.SIGKILL] * helpers


def test_the_spare_core_stops_when_its_parent_is_gone(monkeypatch, tmp_path):
    (tmp_path / "ahead.py").write_text("import time\ndef warm_up(): time.sleep(600)\n")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    command = [sys.executable, "-m", compiling.__name__, "ahead"]
    assert subprocess.run(command, input=b"", timeout=120, check=False).returncode == 0
