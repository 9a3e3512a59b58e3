"""The package as a user installs it, in an environment that borrows only the dependencies."""

import os
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest
from snakemake_runs import finish, jobs, make_project, run

from syntagma.base.bundle import ROOT

ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
PIP = [sys.executable, "-m", "pip", "--quiet"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    finish([*PIP, "wheel", *OFFLINE, ROOT], folder)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def installed(tmp_path_factory, wheel):
    """The project of a finished run, the environment's Python and its copy of the package."""
    home = tmp_path_factory.mktemp("environment")
    venv.create(home)
    python = str(home / "bin" / "python")
    finish([*PIP, "--python", python, "install", *OFFLINE, wheel], home, env=ENVIRONMENT)
    (package,) = home.glob("lib/*/site-packages/syntagma")
    (package.parent / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    subprocess.run(["chmod", "-R", "a-w", package], check=True)
    before = sorted(package.rglob("*"))
    project = make_project(tmp_path_factory.mktemp("project"))
    run(
        project,
        "--cores",
        2,
        python=python,
        env=ENVIRONMENT | {"SYNTAGMA_CACHE": str(home / "cache")},
    )
    subprocess.run(["chmod", "-R", "u+w", package], check=True)
    assert sorted(package.rglob("*")) == before
    return project, python, package


def test_a_read_only_install_runs_the_workflow_and_the_commands(installed):
    project, python, package = installed
    (grammar,) = project.glob("results/*/grammar.pcfg")
    script = Path(python).with_name("syntagma")
    assert len(finish([script, "generate", grammar], project, env=ENVIRONMENT).splitlines()) == 10
    assert os.access(package / "_bundle/config/profiles/cluster/scheduler-cancel.sh", os.X_OK)
    assert str(package) in run(project, "--dry-run", "--forceall", python=python, env=ENVIRONMENT)


@pytest.mark.parametrize(
    ("module", "line", "reruns"),
    [
        ("chart/training.py", "# A comment.", (0, 0, 0)),
        ("figures/learners.py", "EDITED = 1", (0, 0, 1)),
        ("evaluate/roc.py", "EDITED = 1", (0, 1, 1)),
        ("chart/training.py", "EDITED = 1", (3, 1, 1)),
    ],
)
def test_an_edit_to_the_core_reruns_what_it_affects(installed, module, line, reruns):
    """Snakemake alone would rerun nothing: it does not follow a script's imports."""
    project, python, package = installed
    source = (package / module).read_text()
    (package / module).write_text(f"{source}{line}\n")
    try:
        todo = jobs(run(project, "--dry-run", python=python, env=ENVIRONMENT))
    finally:
        (package / module).write_text(source)
    assert (todo["fit_grammar"], todo["score_held_out"], todo["plot_learners"]) == reruns


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="not a git checkout")
def test_a_git_url_gives_the_workflow_too(tmp_path):
    finish([*PIP, "wheel", *OFFLINE, f"git+file://{ROOT}"], tmp_path)
    names = zipfile.ZipFile(next(tmp_path.glob("*.whl"))).namelist()
    for name in ("Snakefile", "profiles/default/config.yaml", "resources/grammars/ta1.pcfg"):
        assert f"syntagma/_bundle/{name}" in names
