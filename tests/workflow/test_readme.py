"""The README's examples run as written, and the manual's links lead somewhere."""

import os
import re
import sys
from pathlib import Path

import pandas as pd
import pytest
from snakemake_runs import finish

import syntagma
from syntagma.base.bundle import ROOT

PAGES = [ROOT / "README.md", ROOT / "config" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def run_section(title, folder):
    (folder / "resources").symlink_to(ROOT / "resources")
    section = PAGES[0].read_text().partition(f"\n## {title}\n")[2].partition("\n## ")[0]
    script = "\n".join(re.findall(r"```sh\n(.*?)```", section, re.S))
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    return finish(["bash", "-e", "-c", script], folder, env=os.environ | {"PATH": path})


def test_the_text_example(tmp_path):
    output = run_section("From text to a grammar", tmp_path)
    assert "kind: language" in output and re.search(r"^\(.*interpreter.*strings", output, re.M)


def test_learning_from_python():
    grammar = syntagma.learn(syntagma.sample(syntagma.load_grammar("anbn"), 100), effort=1)
    deep, lopsided = syntagma.parse(grammar, ["a " * 30 + "b " * 30, "a a b"])
    assert (len(deep.leaves()), lopsided) == (60, None)


def test_the_rna_example(tmp_path):
    output = run_section("From RNA to a structure and an alignment", tmp_path)
    assert "kind: family" in output and (tmp_path / "family.png").stat().st_size > 0
    assert "#=GC SS_cons" in (tmp_path / "family.sto").read_text()
    summary = pd.read_csv(tmp_path / "results" / "summary.tsv", sep="\t")
    assert set(summary.experiment) == {"mine"}
    assert summary[summary.metric == "bits_per_base"].value.item() < 1.6


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.S)
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles]
