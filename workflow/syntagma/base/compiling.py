"""Noticing that a kernel is being compiled, so that the wait can be explained."""

from collections.abc import Callable
from contextlib import AbstractContextManager

from numba.core import event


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
