"""The `kernel` decorator: numba, without the GIL, with a disk cache that can be trusted.

numba's own cache misses an edit to a kernel in another file, and two processes that save to it at
once can pair a signature with the wrong code. So a module's cache folder is named after the CPU
and a digest of every source file that it imports, and saving takes a lock. The lock needs private
parts of numba. Where a version lacks them, its public cache is used, in the same folders.
"""

import hashlib
import importlib
import os
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, overload

import numba
from llvmlite.binding import get_host_cpu_name
from platformdirs import user_cache_path

from syntagma.base.sources import closure, module_file, opening_tree

F = TypeVar("F", bound=Callable[..., Any])
_PATIENCE = 60  # seconds to wait for a lock, which a save holds for far less


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """On a file system without locks, the lock is that a file exists."""
    from filelock import FileLock, SoftFileLock, Timeout

    with ExitStack() as held:
        try:
            held.enter_context(FileLock(folder / "lock", timeout=_PATIENCE))
        except Timeout:
            raise
        except (OSError, NotImplementedError):
            marker = folder / "saving"
            with suppress(OSError):
                if time.time() - marker.stat().st_mtime > _PATIENCE:  # Its owner was killed.
                    marker.unlink()
            held.enter_context(SoftFileLock(marker, timeout=_PATIENCE))
        yield


@cache
def _locked_cache() -> type | None:
    """A subclass of numba's cache, or None if this version lacks what that relies on."""
    try:
        importlib.import_module("numba.cpython.hashing")  # Cached code may refer to its symbols.
        from numba.core.caching import FunctionCache
        from numba.core.runtime import rtsys

        initialise, load = rtsys.initialize, FunctionCache._load_overload
        guarded = FunctionCache._guard_against_spurious_io_errors
    except (ImportError, AttributeError):
        return None

    class LockedCache(FunctionCache):
        def load_overload(self, signature: Any, context: Any) -> Any:
            """As numba's, but without loading its compiler and SciPy, which a hit does not need."""
            initialise(context)
            with guarded(self):
                return load(self, signature, context)
            return None

        def save_overload(self, signature: Any, compiled: Any) -> None:
            with suppress(OSError), _locked(Path(self.cache_path)):
                super().save_overload(signature, compiled)

    return LockedCache


@cache
def cache_folder(module: str) -> Path | None:
    """None outside the package, or where nothing can be written: kernels then always compile."""
    if (source := module_file(module)) is None:
        return None
    root = os.environ.get("SYNTAGMA_CACHE") or os.environ.get("NUMBA_CACHE_DIR")
    digest = hashlib.sha256(numba.__version__.encode())
    for path in closure(source, tree=opening_tree):  # A kernel sees only its module's globals.
        digest.update(path.read_bytes())
    base = Path(root) if root else user_cache_path("syntagma")
    folder = base / get_host_cpu_name() / f"{module}-{digest.hexdigest()[:16]}"
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return folder if os.access(folder, os.W_OK) else None


def _compile_lazily(function: F, options: dict[str, Any]) -> F:
    options = {"nogil": True, "error_model": "numpy", **options}
    dispatcher = numba.njit(**options)(function)
    if dispatcher is function or not (folder := cache_folder(function.__module__)):
        return dispatcher
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        if (locked_cache := _locked_cache()) is None or not hasattr(dispatcher, "_cache"):
            return numba.njit(cache=True, **options)(function)
        dispatcher._cache = locked_cache(function)
        return dispatcher
    finally:
        numba.config.CACHE_DIR = usual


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
