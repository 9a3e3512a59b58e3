"""One pool of threads for kernels, which release the GIL.

Callers cut their work into pieces that do not depend on the number of threads and combine the
results in order, so the numbers are the same at any thread count.
"""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")

_WORKER = "syntagma-worker"
_threads: int | None = None


def set_threads(threads: int | None) -> None:
    """None means $SYNTAGMA_THREADS, or else every core that the process may use."""
    global _threads
    _threads = threads


def thread_count() -> int:
    if _threads is not None:
        return _threads
    if (named := os.environ.get("SYNTAGMA_THREADS", "")).isdigit():
        return max(1, int(named))
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _pool(threads: int) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(threads, thread_name_prefix=_WORKER)


def in_worker() -> bool:
    return threading.current_thread().name.startswith(_WORKER)


def ordered_map(function: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
    """Like `map`, with a bounded number of items in flight. Nested calls run serially."""
    threads = thread_count()
    if threads == 1 or in_worker():
        yield from map(function, items)
        return
    pending: deque[Future[R]] = deque()
    try:
        for item in items:
            pending.append(_pool(threads).submit(function, item))
            if len(pending) > 2 * threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
