import os
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from syntagma.base.limits import set_limits
from syntagma.base.threads import set_threads
from syntagma.cli.main import main

ROOT = Path(__file__).parent.parent

# For the processes that tests start.
os.environ["PYTHONPATH"] = str(ROOT / "workflow")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def default_resources():
    yield
    set_limits()
    set_threads(None)


@pytest.fixture(scope="session")
def inputs():
    return ROOT / "tests" / "inputs"


@pytest.fixture(scope="session")
def shared_data():
    folder = Path(os.environ.get("SYNTAGMA_DATA", ROOT.parent / "shared" / "data"))
    if not (folder / "prepared").is_dir():
        pytest.skip("the reference data is absent: set SYNTAGMA_DATA")
    return folder


@pytest.fixture
def cli(capsys):
    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return Outcome(code, *capsys.readouterr())

    return run


@pytest.fixture
def run_experiment(tmp_path):
    """Runs an experiment through the workflow, with its scripts in this process."""

    def run(name="test", **experiment):
        from whole_runs import run_workflow

        return run_workflow({"experiments": {name: experiment}}, tmp_path / "results")

    return run
