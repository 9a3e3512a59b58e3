"""The rule `score_sites`: how many calls it takes to find each known site."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from syntagma.base.arrays import Floats
from syntagma.biology.scan.genome import open_genome
from syntagma.evaluate.sites import Ends, first_ranks, read_sites
from syntagma.experiments.stages.findings import Findings, read_findings
from syntagma.experiments.stages.splits import SplitReader
from syntagma.experiments.stages.training.scan import PEER
from syntagma.experiments.variant import Variant

OURS = "Syntagma"


def score_sites(variant: Variant, folders: Sequence[str]) -> Findings:
    findings = read_findings(*folders)
    if not variant["sites"]:
        return findings
    calls = {
        name.removeprefix("calls."): _ends(findings.tables.pop(name))
        for name in list(findings.tables)
        if name.startswith("calls.")
    }
    with open_genome(variant.path("genome")) as genome:
        sites = read_sites(variant.path("sites"), genome)
    reader, ranks = SplitReader(variant), {OURS: np.full(len(sites.minus), np.inf)}
    if PEER in calls:
        ranks[PEER] = first_ranks(sites, calls.pop(PEER))
    for split, ends in calls.items():
        held_out = np.flatnonzero(reader.is_held_out(split, "sites"))
        ranks[OURS][held_out] = first_ranks(sites.take(held_out), ends)
    for tool, needed in ranks.items():
        for most in variant["calls"]:
            label = "" if tool == OURS else tool
            findings.metric(f"recall_at_{most}", np.mean(needed <= most), label)
    limit = 2 * max(variant["calls"])
    findings.tables["recall"] = pd.concat(_curve(*each, limit) for each in ranks.items())
    findings.tables["held_out"] = pd.DataFrame(reader.fold_table)[["fold", "id"]].assign(**ranks)
    if variant["grammar"] == "terminator":
        findings.notes.append(
            "The grammar 'terminator' was trained on E. coli, which flatters its recall there. "
            "For a fair figure, start from 'terminator-untrained' and set 'training'."
        )
    return findings


def _ends(calls: pd.DataFrame) -> Ends:
    return Ends(calls["position"].to_numpy(), calls["minus"].to_numpy())


def _curve(tool: str, ranks: Floats, limit: int) -> pd.DataFrame:
    steps = np.unique([0, *ranks[ranks < limit], limit])
    recall = np.searchsorted(np.sort(ranks), steps, side="right") / len(ranks)
    return pd.DataFrame({"tool": tool, "calls": steps, "recall": recall})
