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


def start(package, arguments, cache=None, prelude=""):
    program = (
        f"{prelude}\nfrom syntagma.toy_outer import outer\n"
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


NO_LOCKS = """
import errno, fcntl
def flock(*_):
    raise OSError(errno.ENOLCK, "No locks available")
fcntl.flock = flock
"""
NO_PRIVATE_PARTS = """
from numba.core.caching import Cache
private = Cache._load_overload
del Cache._load_overload
import syntagma.toy_outer
Cache._load_overload = private  # This version of numba needs it itself.
assert type(syntagma.toy_outer.outer._cache).__module__.startswith("numba")
"""


@pytest.mark.parametrize("prelude", [NO_LOCKS, NO_PRIVATE_PARTS], ids=["locks", "private parts"])
def test_kernels_are_cached_without(package, prelude):
    assert [output(start(package, [1], prelude=prelude)) for _ in "12"] == ["[4] 0", "[4] 1"]
    (package / "toy_inner.py").write_text(INNER.format(2))
    assert output(start(package, [1], prelude=prelude)) == "[6] 0"
    assert not list(package.rglob("*.nbi"))
