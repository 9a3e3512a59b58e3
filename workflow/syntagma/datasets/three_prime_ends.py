"""Read four studies' tables of transcript 3' ends in E. coli K-12, on NC_000913.3."""

import re
from pathlib import Path

import pandas as pd
from Bio.Seq import reverse_complement

from syntagma.datasets.terminator_windows import Site

DRIFT = 6000  # how far a position may move between NC_000913.2 and NC_000913.3
STRANDS = {"+": 1, "-": -1}


def lalanne(path: Path, genome: str) -> list[Site]:
    """Positions are on the older assembly, so each site is found again by its sequence.

    Of several copies, it takes the one that has moved most like the site before it.
    """
    table = pd.read_excel(path, sheet_name="2_terminators_Ecol", header=8)
    sites, shift = [], 0
    for position, forward, gene, sequence in sorted(table.iloc[:, :4].to_numpy().tolist()):
        bases = sequence.strip() if forward else reverse_complement(sequence.strip())
        copies = re.compile(bases).finditer(genome, max(0, position - DRIFT), position + DRIFT)
        ends = [copy.end() if forward else copy.start() + 1 for copy in copies]
        if ends:
            _, nearest = min((abs(end - position - shift), end) for end in ends)
            shift = nearest - position
            sites.append(Site(nearest, 1 if forward else -1, gene.strip()))
    return sorted(sites)


def ju(path: Path) -> list[Site]:
    table = pd.read_csv(path, header=1)
    return [
        Site(position, STRANDS[strand], "Ju2019" if pd.isna(intrinsic) else "Ju2019_intrinsic")
        for position, strand, intrinsic in table[
            ["TTS_position", "TTS_strand", "intrinsic_TTS"]
        ].to_numpy()
    ]


def adams(path: Path) -> list[Site]:
    table = pd.concat(pd.read_excel(path, sheet_name=None, header=1).values())
    return [
        Site(int(position), STRANDS[strand], "Adams2021")
        for position, strand in table.iloc[:, :2].dropna().to_numpy()
    ]


def choe(path: Path) -> list[Site]:
    table = pd.read_excel(path, header=1)
    return [
        Site(position, STRANDS[strand], "Choe2022_RIT" if kind == "RIT" else "Choe2022")
        for position, strand, kind in table[["Position", "Strand", "Class"]].to_numpy()
    ]
