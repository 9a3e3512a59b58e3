"""The figures of the genetic algorithm: successes, fitness over time, and the torus."""

import textwrap
from collections.abc import Mapping

import pandas as pd
from matplotlib.ticker import EngFormatter, LogLocator

from syntagma.figures.style import COLOURS, Picture, canvas, legend_label
from syntagma.figures.variants import DEFAULT, unless_default

_MOST_TORI = 6


def successes(splits: pd.DataFrame) -> Picture:
    table = (
        splits.dropna(subset="success")
        .groupby("variant", sort=False, as_index=False)
        .agg(
            nonterminals=("nonterminals", "median"),
            parameters=("parameters", "median"),
            length_checked=("length_checked", "min"),
            runs=("success", "size"),
            successes=("success", "sum"),
            evaluations_to_success=("evaluations_to_success", "median"),
        )
        .astype({"successes": int, "length_checked": int})
    )
    figure = canvas(7.4, 1.0 + 0.28 * len(table))
    shares, costs = figure.subplots(1, 2, sharey=True)
    bars = shares.barh(table.index, table["successes"] / table["runs"], 0.6, color=COLOURS[5])
    shares.bar_label(bars, [f" {a} of {b}" for a, b in table[["successes", "runs"]].to_numpy()])
    shares.set_yticks(table.index, table["variant"])
    shares.set_xticks([0, 0.5, 1])
    shares.set(xlabel="share of runs that succeed", xlim=(0, 1.35), ylim=(len(table) - 0.4, -0.6))
    for row, variant in enumerate(table["variant"]):
        spent = splits.loc[splits["variant"] == variant, "evaluations_to_success"]
        costs.plot(spent, [row] * len(spent), ".", color="black", alpha=0.5)
    most = max(1000, splits["evaluations"].max())
    costs.set(xlabel="evaluations to success", xlim=(5, 2 * most), xscale="log")
    costs.xaxis.set_major_formatter(EngFormatter(sep=""))
    costs.grid(axis="y", alpha=0.3)
    caption = (
        "Runs whose grammar has exactly the teacher's sentences up to the length checked, and the "
        "evaluations that each took to get there. The table gives medians."
    )
    return Picture("successes", figure, caption, table, reported=len(table) > 1)


def fitness_over_time(generations: pd.DataFrame, sources: Mapping[str, str]) -> Picture:
    """A panel for each corpus or teacher, which `sources` gives by variant."""
    panels = generations.groupby(generations["variant"].map(sources), sort=False)
    columns = min(3, len(panels))
    rows = -(-len(panels) // columns)
    figure = canvas(max(6.4, 3.3 * columns), 1.0 + 2.5 * rows)
    for number, (source, runs) in enumerate(panels, 1):
        axes = figure.add_subplot(rows, columns, number)
        for index, (variant, run) in enumerate(runs.groupby("variant", sort=False)):
            colour = COLOURS[index % len(COLOURS)]
            for _, life in run.groupby("population"):
                label = legend_label(variant) if life["population"].iloc[0] == 1 else None
                axes.plot(life["evaluations"], life["best"], color=colour, label=label)
                axes.plot(life["evaluations"], life["median"], color=colour, lw=0.6, alpha=0.5)
        axes.set(title=source, xlabel="evaluations", ylabel="fitness", xscale="log", ylim=(0, 1))
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
        axes.xaxis.set_major_formatter(EngFormatter(sep=""))
        if list(runs["variant"].unique()) != [DEFAULT]:
            axes.legend(loc="best", frameon=True, edgecolor="none")
    caption = (
        "The best (thick) and median (thin) fitness in the run whose grammar is saved. A break is "
        "a restart. After restarts, the last population reads more sentences, so its fitness is on "
        "another scale."
    )
    return Picture("fitness", figure, caption, generations)


def torus(views: pd.DataFrame) -> Picture:
    """A row of views for each of the first few variants that have the largest torus."""
    sides = views.groupby("variant", sort=False)["row"].max()
    shown = sides.index[sides == sides.max()][:_MOST_TORI]
    views = views[views["variant"].isin(shown)]
    figure = canvas(9.6, 0.3 + 1.6 * len(shown))
    grid = figure.subplots(len(shown), 6, squeeze=False)
    scale = {"vmin": views["fitness"].quantile(0.2), "vmax": views["fitness"].max()}
    for row, variant in zip(grid, shown, strict=True):
        moments = list(views[views["variant"] == variant].groupby("evaluations"))
        for axes, (evaluations, view) in zip(row, moments, strict=False):
            cells = view.pivot_table("fitness", "row", "column")
            image = axes.imshow(cells, **scale)
            axes.set_title(f"{evaluations:,}", fontsize=9)
            axes.set(xticks=[], yticks=[])
        for axes in row[len(moments) :]:
            axes.set_axis_off()
        row[0].set_ylabel(textwrap.fill(unless_default(variant), 20), fontsize=9)
    figure.colorbar(image, ax=grid, label="fitness", extend="min", aspect=10 * len(shown))
    caption = (
        "The first population's torus, a cell for each member, as its best solution arises and "
        "spreads. Opposite edges meet. Each view is headed by the evaluations spent."
    )
    return Picture("torus", figure, caption, views)
