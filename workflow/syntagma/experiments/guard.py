"""The start and the end of a run: one run at a time, and the user's errors said last.

Snakemake has a lock too, but it outlives a killed run, and then the same command is refused.
"""

import re
import shutil
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from syntagma.experiments.layout import ResultsLayout
from syntagma.experiments.stages.running import ERROR_SUFFIX

_KNOWN_SUBMITTER = re.compile(r"\b(qsub|bsub|sbatch)\b")


class RunGuard:
    def __init__(self, layout: ResultsLayout) -> None:
        self._layout = layout
        self._lock = FileLock(f"{layout.work}/lock", thread_local=False)
        self._is_running = False

    def start(self) -> None:
        if self._is_running:
            return
        results = self._layout.results
        Path(self._layout.work).mkdir(parents=True, exist_ok=True)
        try:
            self._lock.acquire(blocking=False)
        except Timeout:
            print(
                f"error: another run is writing to {results}. Wait for it to end.", file=sys.stderr
            )
            sys.exit(2)
        except (OSError, NotImplementedError):
            print(
                f"warning: {results} is on a file system without locks. "
                "Start no other run in that folder until this one ends.",
                file=sys.stderr,
            )
        self._is_running = True
        for stale in self._errors():
            stale.unlink()
        self._remove_pickles()

    def end(self) -> None:
        """Errors are repeated: Snakemake's account buries them, and a cluster's are in logs."""
        if not self._is_running:
            return
        self._is_running = False
        self._lock.release()
        for message in sorted({path.read_text(encoding="utf-8") for path in self._errors()}):
            print(f"\nerror: {message}", file=sys.stderr)

    def _errors(self) -> Iterator[Path]:
        return Path(self._layout.logs).rglob(f"*{ERROR_SUFFIX}")

    def _remove_pickles(self) -> None:
        """Version 0.1 left these between its rules, and nothing reads them."""
        work = Path(self._layout.work)
        for outcome in work.glob("*/*/*.outcome"):
            outcome.unlink()
        for results in list(work.glob("*/*/scored/results")):
            shutil.rmtree(results.parent)


@cache
def guard_of(results: Path) -> RunGuard:
    """One for each folder, since a module is read again for each `use rule` that names it."""
    return RunGuard(ResultsLayout(str(results)))


def drop_status_command_if_foreign(executor: Any) -> None:
    """The profile `cluster` can ask only the schedulers that it knows about their jobs.

    Under any other submit command, Snakemake must wait for each job's own word that it has ended.
    """
    status = getattr(executor, "status_cmd", None) or ""
    if status.endswith("scheduler-status.sh") and not _KNOWN_SUBMITTER.search(executor.submit_cmd):
        executor.status_cmd = executor.cancel_cmd = None
        print(
            "warning: a job that the scheduler kills will not be noticed. Give "
            "--cluster-generic-status-cmd and --cluster-generic-cancel-cmd for your scheduler.",
            file=sys.stderr,
        )


def drop_default_rate_limit(workflow: Any) -> None:
    """Lift a limit of 100 jobs a second: Snakemake's default, and far more than we ever start.

    Under any limit, each finished job leaves a timer that wakes the scheduler every second until
    the run ends. After some hundreds of jobs, that takes a fifth of a core.
    """
    limit = getattr(workflow.scheduling_settings, "max_jobs_per_timespan", None)
    if limit and (limit.max_jobs, limit.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None
