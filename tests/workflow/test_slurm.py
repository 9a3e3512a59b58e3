import subprocess
import time

import pytest
from snakemake_runs import command, jobs, make_project, numbers, run

pytestmark = pytest.mark.slurm

SUBMIT = "sbatch --parsable -c {threads} --mem {resources.mem_mb} -t {resources.runtime}"
EXECUTORS = {
    "slurm": [
        *("--slurm-status-command", "squeue"),  # The test cluster has no accounting.
        *("--slurm-init-seconds-before-status-checks", 2),
    ],
    "cluster": ["--cluster-generic-submit-cmd", SUBMIT],
}


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    folder = make_project(tmp_path_factory.mktemp("local"))
    run(folder, "--cores", 2)
    return numbers(folder)


def running_jobs():
    listing = ["squeue", "--noheader", "--states", "RUNNING", "--format", "%i"]
    return subprocess.check_output(listing, text=True).split()


@pytest.mark.parametrize("profile", EXECUTORS)
def test_a_job_that_the_scheduler_kills_is_retried(local, tmp_path, profile):
    """And the cluster then gives the local numbers."""
    arguments = ["--profile", profile, "--seconds-between-status-checks", 1, *EXECUTORS[profile]]
    with (make_project(tmp_path) / "log").open("w") as log:
        snakemake = subprocess.Popen(command(*arguments), cwd=tmp_path, stdout=log, stderr=log)
    try:
        while not (running := running_jobs()):
            assert snakemake.poll() is None, (tmp_path / "log").read_text()
            time.sleep(0.05)
        subprocess.run(["scancel", running[0]], check=True)
        snakemake.wait(timeout=240)
    finally:
        snakemake.kill()
    text = (tmp_path / "log").read_text()
    assert snakemake.returncode == 0, text
    assert "Trying to restart job" in text
    assert (jobs(text)["compile_kernels"], jobs(text)["fit_grammar"]) == (2, 3)
    assert numbers(tmp_path) == local
