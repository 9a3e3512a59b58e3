"""A small project in a folder, and Snakemake run on it."""

import re
import subprocess
import sys
from collections import Counter

import yaml

from syntagma.corpus.write import write_sentences
from syntagma.grammar import load_grammar, sample

NAME = "mine, 'l'été' $(touch hacked)"
EXPERIMENT = {"method": "train", "grammar": "english", "corpus": "my corpus.txt", "folds": 2}


def make_project(folder):
    write_sentences(sample(load_grammar("english"), 40), folder / "my corpus.txt")
    write_config(folder)
    return folder


def write_config(folder, settings=(), **others):
    mine = EXPERIMENT | {"variants": {"a b": {"sweep": {"iterations": [2]}}}} | dict(settings)
    (folder / "mine.yaml").write_text(yaml.safe_dump({"experiments": {NAME: mine} | others}))


def command(*arguments, python=sys.executable):
    return [python, "-m", "syntagma", "run", "--configfile", "mine.yaml", *map(str, arguments)]


def run(folder, *arguments, code=0, python=sys.executable, env=None):
    return finish(command(*arguments, python=python), folder, code, env)


def finish(arguments, folder, code=0, env=None):
    done = subprocess.run(
        arguments, cwd=folder, env=env, capture_output=True, text=True, timeout=400
    )
    assert done.returncode == code, done.stdout + done.stderr
    return done.stdout + done.stderr


def jobs(log):
    return Counter(re.findall(r"^(?:local)?rule (\w+):", log, re.M))


def numbers(folder):
    """Every result that must not depend on how the run was made."""
    results = folder / "results"
    files = [
        path for path in results.glob("[!_]*/**/*.*") if path.suffix in (".tsv", ".pcfg", ".txt")
    ]
    assert len(files) >= 4
    return {
        str(path.relative_to(results)): path.read_text()
        for path in [*files, results / "summary.tsv"]
        if path.name != "timing.tsv"
    }
