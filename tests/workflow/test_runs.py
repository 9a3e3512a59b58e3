import errno
import fcntl
import os
import re
import signal
import subprocess
import sys
import time

import pytest
import yaml
from filelock import FileLock
from snakemake.utils import available_cpu_count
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
from whole_runs import run_targets

from syntagma.base.bundle import ROOT
from syntagma.experiments.guard import RunGuard
from syntagma.experiments.layout import ResultsLayout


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
        own = ("fit_grammar", "score_held_out", "keep_grammar", "plot_learners")
        todo = dict.fromkeys((*own, "summarise", "write_report", "default"), 1)
        assert planned(finished) == todo | {"copy_grammar": 3}
    finally:
        write_config(finished)


@pytest.mark.parametrize(
    ("change", "reruns"),
    [({"pseudocount": 1}, (3, 1, 1)), ({"novel": 5}, (0, 1, 1)), ({"question": "Why?"}, (0, 0, 1))],
)
def test_a_setting_reruns_what_it_affects(finished, change, reruns):
    write_config(finished, change)
    try:
        todo = planned(finished)
    finally:
        write_config(finished)
    assert (todo["fit_grammar"], todo["score_held_out"], todo["plot_learners"]) == reruns
    assert not todo["parse_corpus"]


def test_snakemakes_own_report(finished):
    run(finished, "--report", "own.html")
    assert "coverage" in (finished / "own.html").read_text()


def test_a_killed_run_is_finished_with_the_same_numbers_on_one_core(finished, tmp_path):
    """Snakemake's own lock would outlive the first run, and refuse the second."""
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
    (done,) = folder.glob("results/_work/*/*/fit_grammar/[!.]*/*.pcfg")
    before = done.stat().st_mtime_ns
    repeated = jobs(run(folder, "--cores", 1))
    assert (repeated["parse_corpus"], repeated["fit_grammar"], done.stat().st_mtime_ns) == (
        0,
        2,
        before,
    )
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
    assert "error: my corpus.txt, record 'x', position 9" in log.rpartition("Error in rule")[2]
    assert not jobs(log)["fit_grammar"]


def requests(log, rule):
    """The threads and the resources of a rule's first job."""
    job = log.partition(f"rule {rule}:")[2].partition("\n\n")[0]
    threads = re.search(r"threads: (\d+)", job)
    resources = dict(
        re.findall(r"(\w+)=([^,\n]+)", job.partition("resources:")[2].partition("\n")[0])
    )
    return int(threads[1]) if threads else 1, resources


def test_requests_for_train_reach_every_training_rule(tmp_path):
    corpus = {"corpus": "my corpus.txt", "folds": 2}
    write_config(
        make_project(tmp_path),
        a=corpus | {"method": "adios", "learners": 2},
        r=corpus | {"method": "refine", "grammar": "english"},
        s={"method": "search-path", "corpus": "my corpus.txt"},
    )
    resources = ["train:runtime=601", "train:mem=3GB", "expand:runtime=7", "score:runtime=9"]
    threads = ["train=3", "adios_learners=2"]
    log = run(tmp_path, "-n", "-c4", "--set-resources", *resources, "--set-threads", *threads)
    rules = ("fit_grammar", "fit_em", "merge_cohort", "run_study", "expand", "adios_learners")
    asked = [requests(log, rule) for rule in (*rules, "score_held_out")]
    assert [count for count, _ in asked] == [3, 3, 3, 3, 3, 2, 1]
    assert [each["runtime"] for _, each in asked] == ["601"] * 4 + ["7", "601", "9"]
    assert [each["mem_mb"] == "3000" for _, each in asked] == [True] * 6 + [False]


def test_a_cluster_jobs_threads_are_not_capped_by_this_machine(tmp_path):
    make_project(tmp_path)
    local = run(tmp_path, "--until", "compile_kernels", "check_inputs", "split_folds")
    cores = available_cpu_count()
    assert f"Provided cores: {cores}" in local
    submit = "echo {rule} {threads} >> submitted; false"
    arguments = ["--config", f"threads={cores + 3}", "--retries", 0, "--until", "fit_grammar"]
    run(
        tmp_path, "--profile", "cluster", "--cluster-generic-submit-cmd", submit, *arguments, code=1
    )
    assert f"fit_grammar {cores + 3}" in (tmp_path / "submitted").read_text()


def test_a_folder_from_the_first_release_is_brought_up_to_date(finished, tmp_path):
    """It has the final outputs, and pickles between the rules."""
    make_project(tmp_path)
    (experiment,) = (finished / "results").glob("[!_]*/")
    results, work = tmp_path / "results", tmp_path / "results" / "_work" / experiment.name
    old = [results / "summary.tsv", results / "report.html", work / "page.json"]
    old += [results / experiment.name / name for name in ("grammar.pcfg", "figures/x.png")]
    pickles = [work / "default" / name for name in ("batch-1.outcome", "scored/results")]
    for path in old + pickles:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("old")
    run_targets(yaml.safe_load((tmp_path / "mine.yaml").read_text()), tmp_path)
    assert numbers(tmp_path) == numbers(finished)
    assert not any(path.exists() for path in pickles)


@pytest.fixture
def parent(tmp_path):
    """A workflow with a first rule of its own, that imports ours as the manual says."""
    manual = (ROOT / "docs" / "running.md").read_text()
    snakefile = manual.partition("```python\n")[2].partition("```")[0]
    own = 'rule own:\n    output: touch("own.txt")\n\nonstart:\n    print("the parent starts")\n\n'
    snakefile = own + snakefile.replace('"corpus.txt"', '"corpus.txt", "folds": 0')
    (tmp_path / "Snakefile").write_text(snakefile)
    (make_project(tmp_path) / "my corpus.txt").rename(tmp_path / "corpus.txt")

    def snakemake(*arguments, code=0):
        return finish([sys.executable, "-m", "snakemake", "-c2", *arguments], tmp_path, code)

    return snakemake


def test_another_workflow_can_import_this_one(parent, tmp_path):
    with (tmp_path / "Snakefile").open("a") as snakefile:  # This reads the module a second time.
        snakefile.write("\nuse rule summarise from grammars as syntagma_summarise with:\n")
        snakefile.write("    threads: 2\n")
    assert jobs(parent("-n")) == {"own": 1}
    log = parent("syntagma_all", "--set-resources", "syntagma_train:runtime=601")
    assert "->" in (tmp_path / "grammars" / "mine" / "grammar.pcfg").read_text()
    assert requests(log, "syntagma_adios_learners")[1]["runtime"] == "601"
    assert "the parent starts" in log


def test_a_module_has_the_lock_and_says_what_is_wrong(parent, tmp_path):
    (tmp_path / "corpus.txt").write_text(">x\nACGTACGT7ACGT\n")
    log = parent("syntagma_all", code=1)
    assert "error: corpus.txt, record 'x', position 9" in log.rpartition("Error in rule")[2]
    with FileLock(tmp_path / "grammars" / "_work" / "lock"):
        assert "another run is writing" in parent("syntagma_all", "--nolock", code=2)


def test_a_file_system_without_locks_gets_a_warning(tmp_path, monkeypatch, capsys):
    def flock(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(fcntl, "flock", flock)
    RunGuard(ResultsLayout(str(tmp_path))).start()
    assert "without locks" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("flags", "kept"), [((), False), (("--max-jobs-per-timespan", "5/1s"), True)]
)
def test_only_snakemakes_default_rate_limit_is_lifted(tmp_path, flags, kept):
    make_project(tmp_path)
    (tmp_path / "Snakefile").write_text(
        f"include: {str(ROOT / 'Snakefile')!r}\n"
        "rule probe:\n    output: touch('probed')\n"
        "onsuccess:\n    print('limited:', workflow.scheduler.job_rate_limiter is not None)\n"
    )
    snakemake = [sys.executable, "-m", "snakemake", "probe", "--cores", "1", *flags]
    assert f"limited: {kept}" in finish([*snakemake, "--configfile", "mine.yaml"], tmp_path)
