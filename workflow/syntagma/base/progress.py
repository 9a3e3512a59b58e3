"""Progress bars on standard error, shown on a terminal once the work has taken a second."""

import sys
from collections.abc import Iterable
from typing import TypeVar

from syntagma.base.threads import in_worker

T = TypeVar("T")


def progress(items: Iterable[T], description: str, total: int | None = None) -> Iterable[T]:
    if not sys.stderr.isatty() or in_worker():
        return items
    from tqdm import tqdm

    return tqdm(items, desc=description, total=total, delay=1, leave=False)
