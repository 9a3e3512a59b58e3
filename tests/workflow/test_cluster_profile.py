"""The profile `cluster`, against stand-ins for each scheduler's commands."""

import shutil
import subprocess
from types import SimpleNamespace

import pytest
import yaml

from syntagma.base.bundle import ROOT
from syntagma.experiments.guard import drop_status_command_if_foreign

PROFILE = ROOT / "config" / "profiles" / "cluster"
GRID_ENGINE = "job-ID prior name user state\n----\n  12 0.5 snakejob me {}\n 123 0.5 other me r"


@pytest.fixture
def shell(tmp_path):
    """Runs a command where the only scheduler commands are those given, as scripts."""
    for tool in ("grep", "head"):
        (tmp_path / tool).symlink_to(shutil.which(tool))

    def run(command, **scripts):
        for name, script in scripts.items():
            (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
            (tmp_path / name).chmod(0o755)
        environment = {"PATH": str(tmp_path)}
        return subprocess.check_output(command, shell=True, env=environment, text=True).strip()

    return run


@pytest.mark.parametrize(
    ("command", "listing", "job", "status"),
    [
        ("qstat", GRID_ENGINE.format("qw"), "12", "running"),
        ("qstat", GRID_ENGINE.format("Eqw"), "12", "failed"),
        ("qstat", GRID_ENGINE.format("r"), "1", "success"),
        ("qstat", "12.server snakejob me 00:01 R batch", "12.server", "running"),
        ("qstat", "12.server snakejob me 00:01 C batch", "12.server", "success"),
        ("bjobs", "12 EXIT", "Job <12> is submitted to queue <q1>.", "failed"),
        ("squeue", "12 TIMEOUT", "Submitted batch job 12", "failed"),
        ("squeue", "12 COMPLETING", "12;cluster", "running"),
    ],
)
def test_a_jobs_status(shell, command, listing, job, status):
    assert (
        shell(f"{PROFILE}/scheduler-status.sh '{job}'", **{command: f"echo '{listing}'"}) == status
    )


def test_a_scheduler_that_does_not_answer_fails_no_job(shell):
    assert shell(f"{PROFILE}/scheduler-status.sh 12", qstat="exit 1") == "running"


def test_jobs_are_cancelled_by_their_numbers(shell):
    command = f"{PROFILE}/scheduler-cancel.sh 'Job <12> is submitted to queue <q1>.' 13"
    assert shell(command, bkill='echo "$@"') == "12 13"


def test_grid_engines_memory_is_for_each_slot(shell):
    submit = yaml.safe_load((PROFILE / "config.yaml").read_text())["cluster-generic-submit-cmd"]
    command = submit.format(threads=4, resources=SimpleNamespace(mem_mb=1001, runtime=5))
    assert "-pe smp 4 -l h_vmem=251M" in shell(command, qsub='echo "$@"')


@pytest.mark.parametrize(("submit", "is_asked"), [("/opt/bin/bsub -n 1", True), ("my-sub", False)])
def test_an_unknown_scheduler_is_not_asked_about_its_jobs(submit, is_asked, capsys):
    executor = SimpleNamespace(submit_cmd=submit, status_cmd=f"{PROFILE}/scheduler-status.sh")
    drop_status_command_if_foreign(executor)
    assert bool(executor.status_cmd) == is_asked != ("warning" in capsys.readouterr().err)
