"""The checks of the method `motifs` against known matrices and expression, beside random words."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.stats import false_discovery_control

from syntagma.base.errors import warn
from syntagma.base.seeds import derive
from syntagma.biology.motifs import coherence as co
from syntagma.biology.motifs import known_sites as known
from syntagma.biology.motifs.background import Background
from syntagma.biology.motifs.index import WordIndex
from syntagma.experiments.stages.findings import Findings

RANKED = 300  # motifs from the top of the list that are checked
RANDOM_LISTS = 5
DISCOVERY_RATE = 0.1
THESIS_SHORTEST, THESIS_MOST = 7, 30  # letters and promoters of a motif tested in the thesis


class Lists(NamedTuple):
    """The top of the ranked list, and all that MEX extracts, by a label for its alpha."""

    ranked: list[bytes]
    extracted: Mapping[str, list[bytes]]
    background: Background
    seed: int

    def random(self, like: list[bytes], *keys: object) -> list[bytes]:
        return known.random_words(like, self.background, derive(self.seed, "words", *keys))


def check_known(lists: Lists, matrices: list[known.Matrix], findings: Findings) -> None:
    index = lists.background.index
    drawn = [lists.random(lists.ranked, draw) for draw in range(RANDOM_LISTS)]
    firsts = [known.first_recovery(words, matrices) for words in (lists.ranked, *drawn)]
    findings.tables["known_matrices"] = pd.DataFrame(
        {
            "matrix": [matrix.name for matrix in matrices],
            "rank": pd.array([None if i is None else i + 1 for i in firsts[0]], "Int64"),
            "motif": ["" if i is None else index.decode(lists.ranked[i]) for i in firsts[0]],
        }
    ).sort_values("rank", kind="stable")
    read = np.arange(1, len(lists.ranked) + 1)
    curves = (np.array(firsts, float)[:, :, None] < read).sum(axis=1)
    findings.tables["recovery"] = pd.DataFrame(
        {"motifs": read, "recovered": curves[0], "random": curves[1:].mean(axis=0)}
    )
    recovered = np.isfinite(np.array(firsts, float)).sum(axis=1)
    findings.metric("matrices_recovered", recovered[0], "ranked")
    findings.metric("matrices_recovered", recovered[1:].mean(), "ranked, random")

    sites = known.draw_sites(index, matrices, derive(lists.seed, "sites"))
    if len(set(sites.words)) < known.FOLDS:
        warn(f"{index.corpus.source}: the known matrices match too few sites to compare with.")
        return
    for label, words in lists.extracted.items():
        for name, tried in ((label, words), (f"{label}, random", lists.random(words))):
            for metric, value in known.compare_with_sites(tried, sites, index, lists.seed).items():
                findings.metric(metric, value, name)


def check_expression(lists: Lists, expression: co.Expression, findings: Findings) -> None:
    """Benjamini and Hochberg's rule is applied to each list, over its motifs and conditions."""
    index = lists.background.index
    groups = [("ranked", lists.ranked, max(co.SAMPLES))]
    for label, words in lists.extracted.items():
        groups.append(
            (label, [word for word in words if len(word) >= THESIS_SHORTEST], THESIS_MOST)
        )
    rows, sets = [], []
    for group, words, most in groups:
        for random, tried in ((False, words), (True, lists.random(words))):
            for word in tried:
                members = co.promoters_with(index.sites(word), len(word), index, expression)
                if co.FEWEST_PROMOTERS <= len(members) <= most:
                    rows.append((group, random, index.decode(word), len(members)))
                    sets.append(members)
    motifs = pd.DataFrame(rows, columns=["group", "random", "motif", "promoters"])
    tests = motifs.join(co.coherence(sets, expression, lists.seed).set_index("set"))
    by_list = ["group", "random"]
    tests["q_value"] = tests.groupby(by_list)["p_value"].transform(false_discovery_control)
    for (group, random), members in tests.groupby(by_list, sort=False):
        best = members.groupby(level=0)["q_value"].min()
        label = f"{group}, random" if random else group
        findings.metric("tested", len(best), label)
        findings.metric("coherent", (best <= DISCOVERY_RATE).mean(), label)
    findings.tables["coherence"] = tests.reset_index(drop=True)
    coherent = tests[~tests["random"].astype(bool) & (tests["q_value"] <= DISCOVERY_RATE)]
    if len(coherent):
        findings.tables["profiles"] = _opposite_profiles(coherent, index, expression)


def _opposite_profiles(tests: pd.DataFrame, index: WordIndex, data: co.Expression) -> pd.DataFrame:
    """Of the motif with most coherence in excess, and of the one least like it."""
    excess = (tests["coherence"] - co.CLOSE) * tests["promoters"].map(math.sqrt)
    best = tests.iloc[excess.argmax()]

    def levels(motif: str) -> pd.DataFrame:
        members = co.promoters_with(index.sites(index.encode(motif)), len(motif), index, data)
        return (
            data.profiles[best["condition"]].iloc[np.unique(data.genes[members].indices)].dropna()
        )

    rivals = {
        motif: levels(motif) for motif in tests["motif"][tests["condition"] == best["condition"]]
    }
    opposite = min(rivals, key=lambda motif: rivals[motif].mean() @ rivals[best["motif"]].mean())
    shown = {motif: rivals[motif].stack() for motif in (best["motif"], opposite)}
    return pd.concat(shown, names=["motif", "gene", "array"]).rename("level").reset_index()
