"""Start-up times, and each command at its usual input and at ten times that.

`python tests/benchmarks/bench_scaling.py [PLOT.png]`. Every run is a process of its own, on one
thread and a warm cache. This script imports little, as a child's peak memory starts at its own.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from syntagma.bundle import RESOURCES

# The command, what its input is drawn from, and the usual number of sequences.
CASES = [
    ("score terminator-2001 IN", "terminator", 20_000),
    ("train ta1 IN --iterations 5", "ta1", 10_000),
    ("refine terminator-2001 IN --local --steps 3 --table OUT", "terminator", 1000),
    ("scan terminator IN", "dna", 1000),
    ("motifs IN", "dna", 100),
    ("adios IN", "ta1", 10_000),
    ("evolve IN", "anbn", 500),
    ("repair DAMAGED IN", "english", 200),
    ("learn IN --effort 1 --quiet", "ta1", 200),
    ("segment IN", "english", 2000),
    ("perplexity IN IN --learners 1", "english", 200),
]


def measure(*arguments):
    """CPU seconds, wall seconds and peak megabytes."""
    started = time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen([sys.executable, "-m", "syntagma", *arguments], **quiet)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return usage.ru_utime + usage.ru_stime, time.perf_counter() - started, usage.ru_maxrss / 1024


def write_input(source, count):
    if source == "dna":
        draw = random.Random(0)
        rows = ("".join(draw.choices("acgt", k=1000)) for _ in range(count))
        Path("IN").write_text("".join(f">{k}\n{row}\n" for k, row in enumerate(rows)))
    else:
        measure("generate", source, "-n", str(count), "--max-length", "100", "-o", "IN")


def start_up():
    write_input("anbn", 10)
    for arguments in (["--help"], ["score", "anbn", "IN"]):
        print(
            f"syntagma {' '.join(arguments)}: {min(measure(*arguments)[1] for _ in range(4)):.2f} s"
        )


def growth():
    english = (RESOURCES / "grammars" / "english.pcfg").read_text()
    Path("DAMAGED").write_text(english.replace("Vip [0.5] | Vtp NP [0.5]", "Vip"))
    print("command\tsequences\tCPU s\tat 10x\tMB\tat 10x")
    for command, source, usual in CASES:
        runs = []
        for count in (10, usual, 10 * usual):  # The first fills the cache.
            write_input(source, count)
            runs.append(measure(*command.split(), "--threads", "1"))
        _, (small, _, small_mb), (large, _, large_mb) = runs
        name = command.split()[0]
        print(f"{name}\t{usual}\t{small:.1f}\t{large:.1f}\t{small_mb:.0f}\t{large_mb:.0f}")
        yield name, large / small, large_mb / small_mb


def plot(rows, path):
    from syntagma.figures.style import COLOURS, canvas, style

    names, times, memories = zip(*rows)
    with style():
        figure = canvas(6.4, 3.8)
        axes = figure.subplots()
        axes.plot(times, names, "o", label="CPU time")
        axes.plot(memories, names, "s", label="peak memory")
        axes.axvline(10, color=COLOURS[-1], linestyle=":", label="linear growth")
        axes.set(xlabel="cost at ten times the input, over the usual cost", xlim=(0, None))
        axes.invert_yaxis()
        figure.legend(loc="outside upper center", ncols=3)
        figure.savefig(path)


if __name__ == "__main__":
    target = Path(sys.argv[1]).resolve() if sys.argv[1:] else None
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        start_up()
        measured = list(growth())
    if target:
        plot(measured, target)
