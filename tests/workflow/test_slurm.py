import pytest
from snakemake_runs import make_project, numbers, run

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


@pytest.mark.parametrize("profile", EXECUTORS)
def test_a_cluster_gives_the_local_numbers(local, tmp_path, profile):
    arguments = ["--profile", profile, "--seconds-between-status-checks", 1, *EXECUTORS[profile]]
    log = run(make_project(tmp_path), *arguments)
    assert log.lower().count("submitted") >= 5
    assert numbers(tmp_path) == local
