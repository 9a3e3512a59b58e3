"""Noticing that a kernel is being compiled, so that the wait can be explained and shortened."""

import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress

from numba.core import event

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
    command = [sys.executable, "-P", "-c", f"import {module}; {module}.warm_up()"]
    quiet = subprocess.DEVNULL
    with ExitStack() as running:

        def start() -> None:
            if thread_count() > 1:
                with suppress(OSError):
                    process = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
                    running.enter_context(process)
                    running.callback(process.kill)

        with on_compiling(start):
            yield
