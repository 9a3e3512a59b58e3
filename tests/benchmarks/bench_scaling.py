"""Start-up times, and each command at its usual input and at ten times that.

`python tests/benchmarks/bench_scaling.py [PLOT.png]`. Every run is a process of its own, on one
thread and a warm cache. "Work" is its CPU time less that of the same command on a tiny input.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from syntagma.corpus import write_corpus
from syntagma.figures.style import COLOURS, canvas, style
from syntagma.grammar import load_grammar, sample, write_grammar

# The command, what its input is drawn from, and the usual number of sequences.
CASES = [
    ("score terminator-2001 IN", "terminator", 5000),
    ("train ta1 IN --iterations 5", "ta1", 2000),
    ("refine terminator-2001 IN --local --steps 3 --table OUT", "terminator", 300),
    ("scan terminator IN", "dna", 1000),
    ("motifs IN", "dna", 100),
    ("adios IN", "ta1", 2000),
    ("evolve IN", "anbn", 500),
    ("repair DAMAGED IN", "english", 200),
    ("learn IN --effort 1 --quiet", "ta1", 200),
    ("segment IN", "english", 500),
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
        rows = np.random.default_rng(0).choice(list("acgt"), (count, 1000))
        Path("IN").write_text("".join(f">{k}\n{''.join(row)}\n" for k, row in enumerate(rows)))
    else:
        write_corpus(sample(load_grammar(source), count, max_length=100), "IN")


def start_up():
    write_input("anbn", 10)
    for arguments in (["--help"], ["score", "anbn", "IN"]):
        print(
            f"syntagma {' '.join(arguments)}: {min(measure(*arguments)[1] for _ in range(4)):.2f} s"
        )


def growth():
    english = load_grammar("english")
    kept = [rule for rule in english.productions if str(rule) != "VPp -> Vtp NP"]
    write_grammar(english.with_productions(kept), "DAMAGED")
    print("command\tsequences\tCPU s\tat 10x\twork ratio\tMB\tat 10x")
    for command, source, usual in CASES:
        runs = []
        for count in (10, 10, usual, 10 * usual):
            write_input(source, count)
            runs.append(measure(*command.split(), "--threads", "1"))
        _, (idle, _, _), (small, _, small_mb), (large, _, large_mb) = runs
        work = f"{(large - idle) / (small - idle):.1f}" if small - idle > 0.1 else "too small"
        name = command.split()[0]
        print(f"{name}\t{usual}\t{small:.1f}\t{large:.1f}\t{work}\t{small_mb:.0f}\t{large_mb:.0f}")
        yield name, large / small, large_mb / small_mb


def plot(rows, path):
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
