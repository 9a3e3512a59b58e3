"""Noticing that a kernel is being compiled, so that the wait can be explained and shortened."""

import importlib
import os
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress

from numba.core import event

from syntagma.base.jit import cache_folder
from syntagma.base.threads import thread_count


class _First(event.Listener):
    def __init__(self, announce: Callable[[], None]) -> None:
        self.waiting = [announce]

    def on_start(self, _: object) -> None:
        waiting, self.waiting = self.waiting, []
        for announce in waiting:
            announce()

    def on_end(self, _: object) -> None:
        pass


def on_compiling(announce: Callable[[], None]) -> AbstractContextManager[object]:
    """Within the block, `announce` is called when a kernel is first missing from the cache."""
    return event.install_listener("numba:compile", _First(announce))


@contextmanager
def compiling_ahead(module: str) -> Iterator[None]:
    """If the block has to compile, a spare core runs `module.warm_up()` to fill the cache for it.

    That takes a process, because numba compiles on one thread at a time. It ends with the block.
    """
    command, quiet = [sys.executable, "-P", "-m", __name__, module], subprocess.DEVNULL
    with ExitStack() as running:

        def start() -> None:
            if thread_count() > 1 and cache_folder(__name__):
                with suppress(OSError):
                    helper = subprocess.Popen(
                        command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet
                    )
                    running.enter_context(helper)
                    running.callback(helper.kill)

        with on_compiling(start):
            yield


def _end_with_parent() -> None:
    """Standard input closes however the parent ends, even if it is killed."""
    os.read(0, 1)
    os._exit(0)


if __name__ == "__main__":
    threading.Thread(target=_end_with_parent, daemon=True).start()
    importlib.import_module(sys.argv[1]).warm_up()
