"""Genome scans: recall against calls, and hits against chance."""

import numpy as np
import pandas as pd

from syntagma.figures.style import Picture, canvas, legend_label
from syntagma.figures.variants import first_variant


def recall_by_calls(table: pd.DataFrame) -> Picture:
    figure = canvas()
    axes, several = figure.subplots(), table["variant"].nunique() > 1
    for (variant, tool), curve in table.groupby(["variant", "tool"], sort=False):
        is_ours = tool == "Syntagma"
        axes.step(
            curve["calls"],
            curve["recall"],
            where="post",
            label=legend_label(variant) if is_ours and several else tool,
            color=None if is_ours else "black",
            linestyle="-" if is_ours else "--",
        )
    axes.set(xlabel="calls, best first", ylabel="share of known sites found", ylim=(0, 1))
    axes.set_xlim(0, table["calls"].max())
    axes.legend(loc="lower right")
    caption = (
        "Known sites found among the best calls. A grammar refined here scores each site without "
        "having seen it. Other calls need not be wrong: a list of known sites is seldom complete."
    )
    return Picture("recall", figure, caption, table)


def hits_by_score(table: pd.DataFrame) -> Picture:
    first = first_variant(table)
    ranked = first.sort_values("bits", ascending=False)[["variant", "bits", "evalue"]]
    ranked["hits"] = np.arange(1, len(ranked) + 1)
    figure = canvas()
    axes, marker = figure.subplots(), "." if len(ranked) < 50 else ""
    axes.plot(ranked["bits"], ranked["hits"], marker=marker, label="the genome")
    axes.plot(ranked["bits"], ranked["evalue"], "--", marker=marker, label="shuffled (the E-value)")
    axes.set(xlabel="score in bits", ylabel="hits of this score or more", yscale="log")
    axes.legend()
    caption = "Hits in the genome, and in as much shuffled sequence with the same triplets."
    return Picture("hits-by-score", figure, caption, ranked, reported=len(ranked) > 1)
