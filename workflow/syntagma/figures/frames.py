"""Compression in the three reading frames (Solan 2006, Figures 4.14B and C)."""

import pandas as pd

from syntagma.figures.style import Picture, canvas


def compression_by_frame(table: pd.DataFrame) -> Picture:
    variants = table.groupby("variant", sort=False)
    figure = canvas(2 + 2.2 * len(variants), 3.6)
    panels = figure.subplots(1, len(variants), sharey=True, squeeze=False)[0]
    for axes, (variant, frames) in zip(panels, variants):
        axes.plot(frames["frame"], frames["compression"], "o", label="with patterns")
        axes.plot(frames["frame"], frames["codons_only"], "x", markersize=9, label="codons alone")
        axes.set_title(variant if len(variants) > 1 else "")
        axes.set(xlabel="reading frame", xticks=range(3), xlim=(-0.5, 2.5))
    panels[0].set_ylabel("description length / 6 bits a codon")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    caption = (
        "Lossless compression in each frame. Lower is better; frame 0 starts at the first base."
    )
    return Picture("frames", figure, caption, table)
