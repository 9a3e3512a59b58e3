"""The `kernel` decorator: numba, without the GIL, with a disk cache that can be trusted.

numba's own cache misses an edit to a kernel in another file, and two processes that save to it at
once can pair a signature with the wrong code. So a module's cache folder is named after the CPU
and a digest of every source file that it imports, and saving takes a lock.
"""

import hashlib
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, overload

import numba
import numba.cpython.hashing  # Defines symbols that cached code may refer to.
from llvmlite.binding import get_host_cpu_name
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from platformdirs import user_cache_path

from syntagma.base.sources import closure

F = TypeVar("F", bound=Callable[..., Any])


class _LockedCache(FunctionCache):
    def load_overload(self, signature: Any, context: Any) -> Any:
        """As numba's, but without loading its compiler and SciPy, which a hit does not need."""
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        from filelock import FileLock

        with suppress(OSError), FileLock(Path(self.cache_path) / "lock", timeout=60):
            super().save_overload(signature, compiled)


@cache
def _cache_folder(module: str) -> Path | None:
    """None where nothing can be written: kernels then compile in every process."""
    root = os.environ.get("SYNTAGMA_CACHE") or os.environ.get("NUMBA_CACHE_DIR")
    digest = hashlib.sha256(numba.__version__.encode())
    for path in closure(module):
        digest.update(path.read_bytes())
    base = Path(root) if root else user_cache_path("syntagma")
    folder = base / get_host_cpu_name() / f"{module}-{digest.hexdigest()[:16]}"
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return folder if os.access(folder, os.W_OK) else None


def _compile_lazily(function: F, options: dict[str, Any]) -> F:
    dispatcher = numba.njit(**{"nogil": True, "error_model": "numpy", **options})(function)
    ours = function.__module__.startswith("syntagma.")
    if ours and dispatcher is not function and (folder := _cache_folder(function.__module__)):
        usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            dispatcher._cache = _LockedCache(function)
        finally:
            numba.config.CACHE_DIR = usual
    return dispatcher


@overload
def kernel(function: F, /) -> F: ...
@overload
def kernel(**options: Any) -> Callable[[F], F]: ...
def kernel(function: Any = None, /, **options: Any) -> Any:
    """Compile a function on its first call. `options` go to `numba.njit`."""
    if function is None:
        return lambda function: _compile_lazily(function, options)
    return _compile_lazily(function, options)


# For kernels that allocate nothing. Without reference counts, passing tuples of arrays is free.
entry_kernel = kernel(_nrt=False, no_cfunc_wrapper=True)

# For one that only kernels call: unpacking named tuples from Python is slow to compile.
inner_kernel = kernel(_nrt=False, no_cfunc_wrapper=True, no_cpython_wrapper=True)

inline_kernel = kernel(inline="always")
