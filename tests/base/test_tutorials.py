"""The manual's examples run, and print what it shows, give or take the figures."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from syntagma.base.bundle import ROOT


def commands(page):
    """Each command of the page's console blocks, with the output shown."""
    for block in re.findall(r"```console\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL):
        for entry in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            yield entry.partition("\n")[::2]


def words(text):
    return set(re.findall(r"\b[a-z]{2,12}\b", text))


@pytest.mark.parametrize(
    "page", ["tutorial-rna.md", "tutorial-text.md", "structures.md", "learn.md"]
)
def test_a_page_runs_as_shown(page, tmp_path):
    (tmp_path / "resources").symlink_to(ROOT / "resources")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    entries = list(commands(page))
    assert entries
    for command, shown in entries:
        done = subprocess.run(
            ["bash", "-c", command],
            cwd=tmp_path,
            env=os.environ | {"PATH": path},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            check=False,
        )
        if command.startswith("grep") and done.returncode == 1:
            continue  # It looks for a learned name, which can differ by processor.
        assert done.returncode == 0 and "error:" not in done.stdout, (command, done.stdout)
        assert len(words(shown) & words(done.stdout)) >= 0.6 * len(words(shown)), done.stdout
