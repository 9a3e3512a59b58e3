"""What every rule's script runs inside."""

import atexit
import gc
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr
from pathlib import Path
from typing import Any

from syntagma.base.errors import InputError, plain_warnings
from syntagma.base.limits import set_limits
from syntagma.base.threads import set_threads

ERROR_SUFFIX = ".error"  # Beside the log of a job that met bad input.


@contextmanager
def job(snakemake: Any) -> Iterator[None]:
    """Apply the rule's threads and the config's limits, and send messages to the rule's log."""
    atexit.register(gc.freeze)  # A quicker exit, as for a command.
    set_threads(snakemake.threads)
    set_limits(**snakemake.config.get("limits") or {})
    log = Path(snakemake.log[0])
    with log.open("w", encoding="utf-8", buffering=1) as stream, redirect_stderr(stream):
        try:
            with plain_warnings():
                yield
        except InputError as error:
            print(f"error: {error}", file=stream)
            Path(f"{log}{ERROR_SUFFIX}").write_text(str(error), encoding="utf-8")
            sys.exit(2)
        except Exception:
            traceback.print_exc()
            raise
