"""Logos, and a motif's sites as a multiple alignment (Solan 2006, Figure 4.16)."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from scipy.stats import entropy

from syntagma.base.files import PathLike, replacing
from syntagma.biology.motifs.alignment import FLANK, LOGOS, alignments, matrices
from syntagma.biology.motifs.discovery import Discovery
from syntagma.figures.style import COLOURS, canvas, style

SITES_SHOWN = 30
_BASES = dict(zip("CTAGU", (COLOURS[0], COLOURS[1], COLOURS[2], COLOURS[4], COLOURS[1])))


def logos(counts: pd.DataFrame, figure: Figure | SubFigure) -> None:
    """Three to a row. `counts` is as `matrices` gives it."""
    import logomaker

    motifs = counts.groupby("motif", sort=False)
    for place, (name, cells) in enumerate(motifs, 1):
        axes = figure.add_subplot(math.ceil(len(motifs) / 3), min(3, len(motifs)), place)
        matrix = cells.pivot(index="position", columns="letter", values="count")
        shares, most = matrix.div(matrix.sum(axis=1), axis=0), np.log2(matrix.shape[1])
        heights = shares.mul(most - entropy(shares, base=2, axis=1), axis=0)
        colours = _BASES if matrix.shape[1] == 4 else "chemistry"
        logomaker.Logo(heights, ax=axes, color_scheme=colours, font_name="DejaVu Sans")
        axes.set(ylim=(0, most), xticks=[], ylabel="bits" if place % 3 == 1 else "")
        axes.set_title(f"{place}. {name} ({matrix.iloc[0].sum():,} sites)", fontsize=8, loc="left")


def alignment(sites: pd.DataFrame, axes: Axes) -> None:
    """The first sites of one motif. `sites` is as `alignments` gives it."""
    shown, motif = sites.head(SITES_SHOWN), sites["motif"].iloc[0]
    for row, site in enumerate(shown.itertuples()):
        for column, letter in enumerate(site.left + site.site + site.right, -len(site.left)):
            agrees = 0 <= column < len(motif) and letter == motif[column]
            text = axes.text(column, row, letter, ha="center", va="center", family="monospace")
            text.set(color=COLOURS[0] if agrees else "0.35", weight="bold" if agrees else "normal")
            text.set_in_layout(False)
    axes.axvspan(-0.5, len(motif) - 0.5, color=COLOURS[0], alpha=0.1, linewidth=0)
    labels = [f"{s.id[:24]}:{s.start + 1} ({s.strand})" for s in shown.itertuples()]
    axes.set_yticks(range(len(shown)), labels, fontsize=8)
    axes.set(xlim=(-FLANK - 1, len(motif) + FLANK), ylim=(len(shown) - 0.4, -0.6), xticks=[])
    axes.set_title(f"{motif}: {len(shown)} of {len(sites):,} sites", fontsize=10)
    axes.spines[:].set_visible(False)
    axes.tick_params(length=0)


def logos_height(counts: pd.DataFrame) -> float:
    return 1.3 * math.ceil(counts["motif"].nunique() / 3) + 0.1


def alignment_height(sites: pd.DataFrame) -> float:
    return 0.19 * min(len(sites), SITES_SHOWN) + 0.6


def save_overview(discovery: Discovery, path: PathLike) -> None:
    """The best motifs' logos above the very best one's sites."""
    words = [motif.word for motif in discovery.motifs[:LOGOS]]
    with style(), replacing(path) as new:
        if words:
            counts = matrices(words, discovery.background)
            sites = alignments(words[:1], discovery.background.index)
            heights = logos_height(counts), alignment_height(sites)
            figure = canvas(9, sum(heights))
            grid = figure.add_gridspec(2, height_ratios=heights)
            logos(counts, figure.add_subfigure(grid[0]))
            alignment(sites, figure.add_subfigure(grid[1]).subplots())
        else:
            figure = canvas(4, 1)
            figure.text(0.5, 0.5, "No motif was found.", ha="center")
        figure.savefig(new)
