"""Each method at its usual input and at ten times that, against its stated complexity.

Every measurement is a process of its own, on one thread. It first runs the command on a tiny input,
so that imports and the loading of kernels are left out. It needs Linux.
"""

import ctypes
import gc
import os
import random
import re
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import chdir, redirect_stderr, redirect_stdout
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

from syntagma.base.bundle import RESOURCES
from syntagma.cli.main import main


class Case(NamedTuple):
    """The number of sequences grows, or with `longer` their length. The powers are the bounds."""

    command: str
    source: str  # A grammar, or "dna" for random bases.
    count: int
    length: int = 100
    longer: bool = False
    time_power: int = 1
    memory_power: int = 1


CASES = {
    "score": Case("score terminator-2001 IN", "terminator", 20_000),
    "score, longer, a stem": Case("score --local hairpin IN", "dna", 50, 100, True, 2, 2),
    "score, longer, any grammar": Case("score dense IN", "dna", 50, 30, True, 3, 2),
    "train": Case("train ta1 IN --iterations 5", "ta1", 10_000),
    "refine": Case("refine terminator-2001 IN --local --steps 3", "terminator", 1000),
    "scan": Case("scan terminator IN", "dna", 1000, 1000),
    "motifs": Case("motifs IN", "dna", 100, 1000),
    "adios": Case("adios IN", "ta1", 10_000),
    "evolve": Case("evolve IN", "dyck1", 500),
    "repair": Case("repair DAMAGED IN", "english", 200),
    "learn": Case("learn IN --effort 1 --quiet", "ta1", 200),
    "segment": Case("segment IN", "english", 2000),
    "perplexity": Case("perplexity IN IN --learners 1", "english", 200),
}


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # The peak, above what the process held after the tiny input.


def run(command):
    with Path(os.devnull).open("w") as null, redirect_stdout(null), redirect_stderr(null):
        assert main([*command.split(), "--threads", "1"]) == 0, command


def write_input(case, name, count, length):
    if case.source == "dna":
        draw = random.Random(0)
        rows = ("".join(draw.choices("acgt", k=length)) for _ in range(count))
        Path(name).write_text("".join(f">{k}\n{row}\n" for k, row in enumerate(rows)))
    else:
        run(f"generate {case.source} -n {count} --max-length {length} -o {name}")


def megabytes(field):
    status = Path("/proc/self/status").read_text()
    return int(re.search(rf"{field}:\s+(\d+)", status)[1]) / 1024


def cost(command, name):
    run(command.replace("IN", "TINY"))
    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)  # Free pages would hide the first megabytes of growth.
    Path("/proc/self/clear_refs").write_text("5")  # Resets the peak.
    base, started = megabytes("VmRSS"), time.process_time()
    run(command.replace("IN", name))
    return Cost(time.process_time() - started, megabytes("VmHWM") - base)


def measure():
    """Each case's name, and its quickest of three runs at the usual size and at ten times that."""
    english = (RESOURCES / "grammars" / "english.pcfg").read_text()
    with (
        tempfile.TemporaryDirectory() as scratch,
        chdir(scratch),
        ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as pool,
    ):
        Path("DAMAGED").write_text(english.replace("Vip [0.5] | Vtp NP [0.5]", "Vip"))
        for name, case in CASES.items():
            count, length = case.count, case.length
            write_input(case, "TINY", 20, length)
            write_input(case, "USUAL", count, length)
            write_input(
                case, "LARGE", *((count, 10 * length) if case.longer else (10 * count, length))
            )
            pool.submit(cost, case.command, "TINY").result()  # Compiles the kernels.
            costs = list(pool.map(cost, [case.command] * 6, ["USUAL", "LARGE"] * 3))
            yield name, min(costs[::2]), min(costs[1::2])


def bounds(name, usual):
    """The cost at ten times the input, if it grew just as stated."""
    case = CASES[name]
    return Cost(usual.seconds * 10**case.time_power, usual.megabytes * 10**case.memory_power)


def plot(rows, path):
    from matplotlib.ticker import NullFormatter

    from syntagma.figures.style import canvas, style

    names, usual, large = zip(*rows)
    marks = [
        (usual, "o", "the usual input"),
        (large, "s", "ten times that"),
        (list(map(bounds, names, usual)), "k|", "as the stated complexity allows"),
    ]
    with style():
        figure = canvas(8.4, 4.4)
        panels = figure.subplots(1, 2, sharey=True)
        for column, (axes, title) in enumerate(zip(panels, ("CPU seconds", "added megabytes"))):
            for costs, mark, label in marks:
                size = 12 if "|" in mark else 6
                axes.plot([cost[column] for cost in costs], names, mark, ms=size, label=label)
            axes.set(xscale="log", xlabel=title)
            axes.xaxis.set_major_formatter("{x:,g}")
            axes.xaxis.set_minor_formatter(NullFormatter())
            axes.grid(axis="y", color="0.92")
        panels[0].invert_yaxis()
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
        figure.savefig(path, dpi=100)
