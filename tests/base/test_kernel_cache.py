"""Each test works on a copy of the package, with toy kernels added, in processes of its own."""

import os
import shutil
import subprocess
import sys

import pytest

from syntagma.base.bundle import ROOT

INNER = "from syntagma.base.jit import kernel\n@kernel\ndef inner(x):\n    return x + {}\n"
OUTER = (
    "from syntagma.base.jit import kernel\nfrom syntagma.toy_inner import inner\n"
    "@kernel\ndef outer(x):\n    return 2 * inner(x)\n"
)


@pytest.fixture
def package(tmp_path):
    package = shutil.copytree(ROOT / "workflow" / "syntagma", tmp_path / "syntagma")
    (package / "toy_inner.py").write_text(INNER.format(1))
    (package / "toy_outer.py").write_text(OUTER)
    return package


def start(package, arguments, cache=None):
    program = (
        "from syntagma.toy_outer import outer\n"
        f"print([outer(x) for x in {arguments}], sum(outer.stats.cache_hits.values()))"
    )
    environment = os.environ | {"SYNTAGMA_CACHE": str(cache or package.parent / "cache")}
    return subprocess.Popen(
        [sys.executable, "-B", "-c", program],
        cwd=package.parent,
        env=environment,
        stdout=subprocess.PIPE,
        text=True,
    )


def output(process):
    return process.communicate()[0].strip()


def test_an_edit_in_another_file_is_noticed(package):
    assert output(start(package, [1])) == "[4] 0"
    assert output(start(package, [1])) == "[4] 1"
    (package / "toy_inner.py").write_text(INNER.format(2))
    assert output(start(package, [1])) == "[6] 0"


def test_jobs_that_start_together_leave_every_signature_right(package):
    jobs = [start(package, [argument]) for argument in (1, 1.5, 1j)]
    assert [output(job) for job in jobs] == ["[4] 0", "[5.0] 0", "[(2+2j)] 0"]
    assert output(start(package, [1, 1.5, 1j])) == "[4, 5.0, (2+2j)] 3"


def test_kernels_run_with_nowhere_to_cache(package):
    assert output(start(package, [1], cache=package / "api.py" / "cache")) == "[4] 0"
    assert not list(package.rglob("*.nbi"))
