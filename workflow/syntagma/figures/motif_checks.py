"""Motifs against known matrices and against expression (Solan 2006, Figures 4.17 and 4.18)."""

from itertools import pairwise

import numpy as np
import pandas as pd

from syntagma.figures.style import COLOURS, Picture, canvas

_EDGES = (0, 0.001, 0.01, 0.05, 0.2, 0.5, 1)


def recovery(curves: pd.DataFrame, name: str) -> Picture:
    figure = canvas()
    axes = figure.subplots()
    axes.plot(curves["motifs"], curves["recovered"], label="the ranked motifs")
    axes.plot(curves["motifs"], curves["random"], label="random words of the same lengths")
    axes.set(xscale="log", xlabel="motifs read from the top", ylabel="known matrices recovered")
    axes.legend()
    caption = "Known matrices that some motif recovers. Short matrices are often met by chance."
    return Picture(name, figure, caption, curves)


def enrichment(tests: pd.DataFrame, name: str) -> Picture:
    """Figure 4.17. Half a test is added to each bin, so that an empty one has a ratio."""
    rows = []
    labels = [f"{low:g} to {high:g}" for low, high in pairwise(_EDGES)]
    for group, members in tests.groupby("group", sort=False):
        ours, random = (
            np.histogram(members["p_value"][members["random"] == flag], np.nextafter(_EDGES, 2))[0]
            for flag in (False, True)
        )
        if ours.sum() and random.sum():
            ratios = (ours + 0.5) / (ours + 0.5).sum() / ((random + 0.5) / (random + 0.5).sum())
            rows += [(group, *row) for row in zip(labels, ours, random, ratios)]
    table = pd.DataFrame(rows, columns=["group", "p_value", "tests", "random_tests", "ratio"])
    figure = canvas()
    axes = figure.subplots()
    for group, bins in table.groupby("group", sort=False):
        axes.plot(bins["p_value"], bins["ratio"], "o-", label=group)
    axes.axhline(1, color="0.6", linewidth=0.8, label="random words")
    axes.set_yscale("log", base=2)
    axes.set_xlabel("p-value of expression coherence")
    axes.set_ylabel("share of motifs / share of random words")
    axes.tick_params(axis="x", labelsize=8)
    axes.legend()
    caption = (
        "How much more often motifs than random words reach each p-value, over all conditions."
    )
    return Picture(name, figure, caption, table)


def profiles(table: pd.DataFrame, name: str) -> Picture:
    """Figure 4.18."""
    figure = canvas(7.5)
    axes = figure.subplots()
    for colour, (motif, cells) in zip(COLOURS, table.groupby("motif", sort=False)):
        genes = cells.pivot(index="array", columns="gene", values="level")
        genes = genes.loc[cells["array"].unique()]
        axes.plot(
            genes.to_numpy(), color=colour, linewidth=0.6, alpha=min(0.4, 12 / genes.shape[1])
        )
        label = f"{motif} ({genes.shape[1]} genes)"
        axes.plot(genes.mean(axis=1).to_numpy(), color=colour, linewidth=2.5, label=label, zorder=3)
        axes.set_xticks(range(len(genes)), genes.index, rotation=60, ha="right", fontsize=8)
    axes.set_ylabel("expression, standardised")
    figure.legend(loc="outside upper center", ncols=2)
    caption = (
        "The genes behind the most coherent motif, and behind the coherent motif that is least "
        "like it in that condition. Thick lines are means."
    )
    return Picture(name, figure, caption, table)
