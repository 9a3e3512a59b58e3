"""The figures of ADIOS: pattern trees, search paths, compression, judgements and running time."""

import numpy as np
import pandas as pd
from matplotlib.colors import TwoSlopeNorm

from syntagma.figures.style import COLOURS, MARKERS, Picture, canvas, legend_label
from syntagma.figures.trees import tree_figure
from syntagma.figures.variants import DEFAULT

_MOST_LABELS = 60
_FEWEST_TO_CORRELATE = 6


def tree_picture(nodes: pd.DataFrame) -> Picture:
    """Figure 3.7."""
    caption = (
        "A pattern as a tree. Read a pattern's parts (P, solid lines) from left to right, and pick "
        "one member of each class (E, dashed). Under each pattern is its generalisation factor: "
        "the strings seen in the corpus over those that it can generate."
    )
    return Picture("pattern_tree", tree_figure(nodes), caption, nodes)


def matrix_picture(cells: pd.DataFrame) -> Picture:
    """Figure 3.4."""
    size = cells["row"].max() + 1
    ratios = np.log2(cells["ratio"].to_numpy()).reshape(size, size)
    figure = canvas(7.4, 6.4)
    axes = figure.subplots()
    norm = TwoSlopeNorm(0, -4, 4)
    image = axes.imshow(ratios, cmap="RdBu_r", norm=norm, interpolation="nearest", aspect="auto")
    if size <= _MOST_LABELS:
        words = cells["token"].iloc[::size].tolist()
        upright = max(map(len, words)) == 1
        axes.set_xticks(range(size), words, rotation=0 if upright else 90, fontsize=8)
        axes.set_yticks(range(size), words, fontsize=8)
    axes.set(xlabel="where the context starts", ylabel="the token predicted")
    figure.colorbar(image, label="log2 of the decrease ratio", shrink=0.7, extend="both")
    caption = (
        "The matrix of a search path. Down a column from the diagonal the right-going probability "
        "rises (red) or drops (blue), and up a column the left-going one does. A pattern lies "
        "between a drop on each side. White is no change, as where no other path is left."
    )
    return Picture("search_path", figure, caption, cells)


def compression_picture(splits: pd.DataFrame) -> Picture:
    """Figure 4.15."""
    means = splits.groupby("variant", sort=False)[["compression", "recall", "precision"]].mean()
    figure = canvas()
    axes = figure.subplots()
    for metric, colour, marker in zip(("recall", "precision"), COLOURS, MARKERS):
        varies = (
            min(means[metric].nunique(), means["compression"].nunique()) >= _FEWEST_TO_CORRELATE
        )
        r = f" (r = {means['compression'].corr(means[metric]):.2f})" if varies else ""
        axes.plot(means["compression"], means[metric], marker, color=colour, label=metric + r)
    axes.set(xlabel="compression ratio (lower is shorter)", ylabel="share", ylim=(0, 1.03))
    axes.legend()
    caption = (
        "Recall and precision against the size of the learned description, as a share of the "
        "corpus's. Each variant is one pair of points, and r is Pearson's correlation. A ratio "
        "for letters does not compare with one for words."
    )
    return Picture("compression", figure, caption, means.reset_index())


def judgement_picture(judgements: pd.DataFrame) -> Picture:
    """Figures 4.4 and 4.5, and Gómez's test, as accepted and rejected sentences."""
    starred = np.where(judgements["grammatical"], "", "* ") + judgements["sentence"]
    grid = judgements.assign(sentence=starred).pivot_table(
        "accepted", "sentence", "variant", sort=False
    )
    width = 0.075 * max(map(len, grid.index)) + 0.55 * len(grid.columns) + 1.2
    figure = canvas(width, 0.27 * len(grid) + 1.8)
    axes = figure.subplots()
    axes.imshow(grid, cmap="Blues", vmin=0, vmax=1, aspect="auto")
    for (row, column), share in np.ndenumerate(grid.to_numpy()):
        colour = "white" if share > 0.6 else "black"
        text = "" if np.isnan(share) else f"{share:.0%}"
        axes.text(column, row, text, ha="center", va="center", fontsize=8, color=colour)
    axes.set_xticks(range(len(grid.columns)), grid.columns, rotation=40, ha="right", fontsize=9)
    axes.set_yticks(range(len(grid)), grid.index, fontsize=9)
    caption = "The share of learners that accept each sentence. A star marks an ungrammatical one."
    return Picture("judgements", figure, caption, judgements, reported=len(grid.columns) > 1)


def timing_picture(timing: pd.DataFrame) -> Picture:
    """Figure 4.19."""
    figure = canvas(8.0, 5.8)
    panels = figure.subplots(2, 2).flat
    for axes, (factor, rows) in zip(panels, timing.groupby("factor", sort=False)):
        for variant, line in rows.groupby("variant", sort=False):
            label = "" if variant == DEFAULT else f"{variant}: "
            if line["value"].nunique() > 1:
                slope = np.polyfit(np.log(line["value"]), np.log(line["cpu_seconds"] + 1e-6), 1)[0]
                label += f"power {slope:.2f}"
            axes.plot(
                line["value"], line["cpu_seconds"], "o-", label=legend_label(label or variant)
            )
        axes.set(xlabel=factor, ylabel="CPU seconds", xlim=(0, None))
        axes.set_ylim(0, 1.25 * rows["cpu_seconds"].max())
        axes.ticklabel_format(style="plain")
        axes.locator_params(axis="x", nbins=4, integer=True)
        axes.legend(loc="upper left")
    caption = (
        "CPU time to convergence for one learner, as one thing changes at a time. The power is the "
        "slope of a straight line through the logarithms: 1 is linear growth."
    )
    return Picture("running_time", figure, caption, timing)
