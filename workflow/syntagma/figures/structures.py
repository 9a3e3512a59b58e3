"""How well held-out trees or base pairs are found, before refinement and after it."""

import pandas as pd

from syntagma.figures.style import COLOURS, Picture, canvas


def structures_picture(table: pd.DataFrame) -> Picture:
    """A row for each variant and stage."""
    is_labelled = "labelled_pooled_f1" in table and table["labelled_pooled_f1"].notna().all()
    metric, name = ("labelled_pooled_f1", "labelled F1") if is_labelled else ("f1", "F1")
    groups = dict(list(table.groupby(["variant", "stage"], sort=False)[metric]))
    figure = canvas(7.4, 0.9 + 0.32 * len(groups))
    axes, several = figure.subplots(), table["variant"].nunique() > 1
    for row, ((_, stage), values) in enumerate(groups.items()):
        axes.barh(row, values.mean(), 0.6, color=COLOURS[7 if stage == "before" else 5])
        axes.plot(values, [row] * len(values), ".", color="black", alpha=0.5)
        axes.text(0.01, row, f"{values.mean():.3f}", va="center", size=9)
    axes.set_yticks(range(len(groups)), [", ".join(key) if several else key[1] for key in groups])
    axes.set(xlabel=f"held-out {name}", xlim=(0, 1.03), ylim=(len(groups) - 0.4, -0.6))
    caption = f"Held-out {name} before and after refinement: each fold (dots), and the mean (bar)."
    return Picture("structures", figure, caption, table)
