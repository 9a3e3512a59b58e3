import os
import signal
import subprocess
import sys
import time

import pytest
from snakemake_runs import (
    EXPERIMENT,
    command,
    finish,
    jobs,
    make_project,
    numbers,
    run,
    write_config,
)

from syntagma.base.bundle import ROOT


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = make_project(tmp_path_factory.mktemp("project"))
    run(folder, "--cores", 2)
    return folder


def planned(folder):
    return jobs(run(folder, "--dry-run"))


def test_a_finished_run_has_nothing_to_do(finished):
    assert not planned(finished)
    assert not (finished / "hacked").exists()
    assert "mine, &#39;l&#39;été&#39;" in (finished / "results" / "report.html").read_text()


def test_a_new_experiment_runs_only_its_own_jobs(finished):
    write_config(finished, other=EXPERIMENT | {"batch": 3})
    try:
        assert planned(finished) == dict.fromkeys(
            ("train", "score", "keep_grammar", "plot", "summarise", "write_report", "default"), 1
        )
    finally:
        write_config(finished)


@pytest.mark.parametrize(
    ("change", "trained"), [({"pseudocount": 1}, 3), ({"question": "Why?"}, 0)]
)
def test_a_setting_reruns_what_it_affects(finished, change, trained):
    write_config(finished, change)
    try:
        todo = planned(finished)
    finally:
        write_config(finished)
    assert (todo["check"], todo["train"], todo["plot"]) == (0, trained, 1)


def test_snakemakes_own_report(finished):
    run(finished, "--report", "own.html")
    assert "coverage" in (finished / "own.html").read_text()


def test_a_killed_run_is_finished_with_the_same_numbers_on_one_core(finished, tmp_path):
    folder = make_project(tmp_path)
    first = subprocess.Popen(
        command("--cores", 1), cwd=folder, start_new_session=True, stderr=subprocess.DEVNULL
    )
    try:
        while len(list(folder.glob("results/_logs/train/*/*/*.log"))) < 2:
            assert first.poll() is None
            time.sleep(0.02)
        os.killpg(first.pid, signal.SIGSTOP)
        assert "another run is writing" in run(folder, "--cores", 1, code=2)
    finally:
        os.killpg(first.pid, signal.SIGKILL)
        first.wait()
    done = min(folder.glob("results/_work/*/*/*.outcome"), key=lambda path: path.stat().st_mtime)
    before = done.stat().st_mtime_ns
    repeated = jobs(run(folder, "--cores", 1))
    assert (repeated["check"], repeated["train"], done.stat().st_mtime_ns) == (0, 2, before)
    assert numbers(folder) == numbers(finished)


def test_a_bad_config_stops_the_run_before_any_job(tmp_path):
    write_config(make_project(tmp_path), {"flods": 3})
    log = run(tmp_path, code=2)
    assert "mine.yaml" in log
    assert log.strip().endswith("Did you mean 'folds'?")
    assert not (tmp_path / "results").exists()


def test_a_bad_input_stops_the_run_before_training(tmp_path):
    (make_project(tmp_path) / "my corpus.txt").write_text(">x\nACGTACGT7ACGT\n")
    log = run(tmp_path, "--cores", 2, code=1)
    assert "error: my corpus.txt, record 'x', position 9" in log
    assert not jobs(log)["train"]


def test_another_workflow_can_import_this_one(tmp_path):
    manual = (ROOT / "docs" / "running.md").read_text()
    snakefile = manual.partition("```python\n")[2].partition("```")[0]
    (tmp_path / "Snakefile").write_text(
        snakefile.replace('"corpus.txt"', '"corpus.txt", "folds": 0')
    )
    (make_project(tmp_path) / "my corpus.txt").rename(tmp_path / "corpus.txt")
    finish([sys.executable, "-m", "snakemake", "--cores", "2", "syntagma_all"], tmp_path)
    assert "->" in (tmp_path / "grammars" / "mine" / "grammar.pcfg").read_text()
