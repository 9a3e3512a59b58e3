import functools
import os
import shutil
from pathlib import Path
from typing import NamedTuple

import public_files
import pytest
from hypothesis import settings

from syntagma.base.limits import set_limits
from syntagma.base.threads import set_threads
from syntagma.cli.main import main
from syntagma.datasets import recipe

ROOT = Path(__file__).parent.parent

# For the processes that tests start.
os.environ["PYTHONPATH"] = str(ROOT / "workflow")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail any test that would skip")


def _refuse_a_skip(report, config):
    if config.getoption("--no-skips") and report.skipped and not hasattr(report, "wasxfail"):
        report.outcome, report.longrepr = "failed", f"--no-skips: {report.longrepr[2]}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport(item):
    return _refuse_a_skip((yield), item.config)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return _refuse_a_skip((yield), collector.config)


@pytest.fixture(autouse=True)
def default_resources():
    yield
    set_limits()
    set_threads(None)


@pytest.fixture(scope="session")
def inputs():
    return ROOT / "tests" / "inputs"


@pytest.fixture(scope="session")
def upstream():
    """The path of a file of resources/downloads.tsv, as published."""

    def find(source):
        return public_files.find(source) or pytest.skip(f"run `make test-data` to fetch {source}")

    return find


@pytest.fixture(scope="session")
def dataset(upstream, tmp_path_factory):
    """The folder of a public data set's files, made by its recipe."""

    @functools.cache
    def build(name):
        sources = {source: upstream(source) for source in recipe(name).SOURCES}
        recipe(name).prepare(sources, folder := tmp_path_factory.mktemp(name))
        return folder

    return build


@pytest.fixture(scope="session")
def shared_data():
    """Reference copies that no recipe makes. Prefer `dataset`, which works on any machine."""
    if not (public_files.LOCAL_COPY / "prepared").is_dir():
        pytest.skip("the reference data is absent: set SYNTAGMA_DATA")
    return public_files.LOCAL_COPY


@pytest.fixture(scope="session")
def program():
    """The path of another program. Debian keeps most of Infernal's outside the PATH."""

    def find(name):
        found = shutil.which(name) or shutil.which(name, path="/usr/lib/infernal")
        return found or pytest.skip(f"{name} is not installed; .ci/run names its package")

    return find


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
