"""TransTermHP's calls on a genome, for comparison (Kingsford, Ayanbule & Salzberg 2007)."""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from syntagma.base.arrays import Bools, Longs
from syntagma.biology.scan.genome import BASES, Genome

_CALL = re.compile(
    r"^SEQUENCE c(\d+)|^\s*TERM \d+\s+(\d+) - (\d+)\s+([+-]) \S+\s+(\d+)\s+(\S+)\s+(\S+)", re.M
)


def find_transterm() -> tuple[str, Path] | None:
    """The program and its table of confidences, as Debian and Bioconda install them."""
    if program := shutil.which("transterm"):
        prefix = Path(program).resolve().parent.parent
        for table in (prefix / "share/transtermhp/expterm.dat", prefix / "data/expterm.dat"):
            if table.is_file():
                return program, table
    return None


def transterm_calls(genome: Genome, program: str, table: Path) -> tuple[Longs, Bools]:
    """The last base and the strand of each hairpin that it calls, best first.

    It is given no genes but two dummies on each contig. Equal confidences are ranked by the sum
    of the hairpin's and the tail's energy.
    """
    letters = np.frombuffer(BASES.upper().encode(), np.uint8)
    with tempfile.TemporaryDirectory() as folder:
        fasta, coords = Path(folder, "genome.fa"), Path(folder, "genes.coords")
        with fasta.open("w") as sequences, coords.open("w") as genes:
            for number, length in enumerate(np.diff(genome.offsets).tolist()):
                if length > 4:
                    bases = letters[genome.bases(*genome.offsets[number : number + 2])]
                    sequences.write(f">c{number}\n{bases.tobytes().decode()}\n")
                    genes.write(f"first 1 2 c{number}\nlast {length - 1} {length} c{number}\n")
        command = [program, "-p", str(table), "--all-context", "-c", "30", str(fasta), str(coords)]
        output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    calls, offset = [], 0
    for contig, _, last, strand, confidence, hairpin, tail in _CALL.findall(output):
        if contig:
            offset = genome.offsets[int(contig)]
        else:
            energy = float(hairpin) + float(tail)
            calls.append((-int(confidence), energy, offset + int(last) - 1, strand == "-"))
    calls.sort()
    return np.array([call[2] for call in calls], np.int64), np.array([c[3] for c in calls], bool)
