"""How well each class is told from the rest (Solan 2006, Figure 4.14A)."""

import re

import pandas as pd

from syntagma.figures.style import MARKERS, Picture, canvas

MOST_CLASSES = 80


def by_class(table: pd.DataFrame, name: str) -> Picture:
    sizes = (table["tp"] + table["fn"]).groupby(table["class"]).max()
    classes = sorted(sizes.nlargest(MOST_CLASSES).index, key=_natural)
    figure = canvas(max(6.4, 0.19 * len(classes) + 1), 5.5)
    panels = figure.subplots(2, sharex=True)
    for axes, measure in zip(panels, ("q", "f1")):
        for marker, (features, rows) in zip(MARKERS, table.groupby("features", sort=False)):
            values = rows.set_index("class")[measure][classes].to_numpy()
            axes.plot(values, marker, markersize=5, alpha=0.8, label=features)
        axes.set_ylabel(measure.upper())
        axes.grid(axis="x", color="0.93")
    panels[1].set_xticks(range(len(classes)), [label[:30] for label in classes], rotation=90)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    caption = (
        "Held-out Q and F1 of each class against the rest. A classifier that always says no has a "
        "high Q on a small class, and an F1 of 0."
    )
    return Picture(name, figure, caption, table)


def _natural(label: str) -> str:
    """Sorts 1.9 before 1.10."""
    return re.sub(r"\d+", lambda number: number[0].zfill(9), label)
