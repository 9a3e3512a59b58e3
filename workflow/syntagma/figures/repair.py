"""Figures of grammar repair."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd

from syntagma.figures.style import COLOURS, Picture, canvas, legend_label
from syntagma.figures.variants import first_variant

_RANKINGS = {
    "loop": "default, best of the loop's rounds",
    "evidence": "default",
    "paper": "the paper's plausibility",
    "frequency": "frequency",
}


def hypothesis_graph(table: pd.DataFrame) -> Picture:
    """The first variant's graph, with the top node on the left and a row for each hypothesis."""
    table = first_variant(table)
    nodes = table.drop_duplicates("node").set_index("node")
    daughters = table.groupby("mother")["node"].agg(list).to_dict()

    def tips_below(node: int) -> list[int]:
        return [t for d in daughters[node] for t in tips_below(d)] if node in daughters else [node]

    tips = list(dict.fromkeys(tips_below(0)))  # In this order, few lines cross.

    def place(node: int) -> tuple[float, float]:
        if node in tips:
            return 0.0, -tips.index(node)
        below = np.array([place(daughter) for daughter in daughters[node]])
        return below[:, 0].min() - 1, below[:, 1].mean()

    places = {node: place(node) for node in nodes.index}
    figure = canvas(8, 1.2 + 0.55 * len(tips))
    axes = figure.subplots()
    for mother, node in table.loc[table["mother"] >= 0, ["mother", "node"]].to_numpy():
        axes.plot(*zip(places[mother], places[node]), color=COLOURS[-1], linewidth=1, zorder=0)
    for node, row in nodes.iterrows():
        if node in tips:
            colour = COLOURS[0] if row["gp"] >= 0.5 else "black"
            at: dict[str, Any] = {"xy": places[node], "textcoords": "offset points"}
            axes.plot(*places[node], "o", color=colour, markersize=4)
            axes.annotate(f"{row['label']}  ({row['gp']:.2f})", xytext=(8, 2), color=colour, **at)
            words = textwrap.shorten(str(row["words"]), 70, placeholder=" …")
            axes.annotate(words, xytext=(8, -10), color="dimgrey", size=9, style="italic", **at)
        else:
            edge = COLOURS[1 if row["label"] == "AND" else 2]
            box = {"boxstyle": "round,pad=0.4", "facecolor": "white", "edgecolor": edge}
            axes.text(*places[node], row["label"], ha="center", va="center", bbox=box)
    depth = max(1.0, -places[0][0])
    axes.set(xlim=(-1.15 * depth, 1.5 * depth), ylim=(0.4 - len(tips), 0.6))
    axes.set_title(textwrap.fill(str(table["sentence"].iloc[0]), 90), size=11)
    axes.set_axis_off()
    caption = (
        "The best hypotheses for one failed sentence, each with the words that it covers, and its "
        "plausibility in brackets. The daughters of an OR node compete; an AND node needs them all."
    )
    return Picture("graph", figure, caption, table)


def coverage(table: pd.DataFrame) -> Picture:
    figure = canvas(7, 3.8)
    panels = figure.subplots(1, 2, sharey=True)
    titles = {"coverage": "Held-out sentences", "shuffled_coverage": "The same, words shuffled"}
    for axes, (metric, title) in zip(panels, titles.items()):
        for number, (variant, rows) in enumerate(table.groupby("variant", sort=False)):
            folds = rows.pivot(index="stage", columns="fold", values=metric)
            folds = folds.loc[["before", "after"]]
            colour = COLOURS[number % len(COLOURS)]
            lines = axes.plot(folds.index, folds, "o-", color=colour, alpha=0.7)
            lines[0].set_label(legend_label(variant))
        axes.set(title=title, ylim=(-0.03, 1.03), xlim=(-0.3, 1.3))
    panels[0].set_ylabel("Share with a parse")
    if table["variant"].nunique() > 1:
        panels[1].legend()
    caption = (
        "Coverage before and after mending on the other folds, a line a fold. A rise on shuffled "
        "sentences shows over-generation."
    )
    return Picture("coverage", figure, caption, table)


def correct_by_rank(table: pd.DataFrame) -> Picture:
    figure = canvas(7.5, 4)
    axes = figure.subplots()
    variants = table.groupby("variant", sort=False)
    starts, width = np.unique(table["first"]), 0.8 / len(variants)
    for number, (variant, rows) in enumerate(variants):
        share = rows["correct"] / (rows["rules"] + rows["lexical"])
        left = np.searchsorted(starts, rows["first"]) - 0.4 + number * width
        axes.bar(left, share, width, align="edge", label=legend_label(variant))
    axes.set_xticks(range(len(starts)), [f"{first:,}–" for first in starts])
    axes.set(xlabel="Ranks", ylabel="Share listed as correct")
    axes.legend()
    caption = "Where the hypotheses listed as correct stand (Kiyono and Tsujii's Table 2)."
    return Picture("distribution", figure, caption, table)


def recovered_by_rank(table: pd.DataFrame) -> Picture:
    varies = table["deletions"].nunique() > 1
    figure = canvas(9, 4.2)
    by_rank, *others = figure.subplots(1, 2 if varies else 1, sharey=True, squeeze=False)[0]
    cutoffs, colours = np.arange(1, 1001), (COLOURS[5], *COLOURS)
    for (column, label), colour in zip(_RANKINGS.items(), colours):
        found = np.searchsorted(np.sort(table[column]), cutoffs, side="right") / len(table)
        by_rank.step(cutoffs, found, where="post", color=colour, label=label)
    by_rank.set(xscale="log", xlabel="Rank", ylabel="Share of deleted productions", ylim=(0, 1.03))
    by_rank.set_title("At this rank or better")
    for axes in others:
        for column, colour in zip(_RANKINGS, colours):
            axes.plot((table[column] <= 10).groupby(table["deletions"]).mean(), "o-", c=colour)
        axes.set(xlabel="Productions deleted together", title="In the top ten")
        axes.set_xticks(np.unique(table["deletions"]))
    figure.legend(loc="outside lower center", ncols=len(_RANKINGS))
    caption = (
        "The rank at which deleted productions come back, over all variants. Only the very "
        "production counts, not one that gives the same language."
    )
    return Picture("ranks", figure, caption, table)
