"""How well held-out trees or base pairs are found, before refinement and after it."""

import pandas as pd
from matplotlib.ticker import MaxNLocator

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


def f1_by_step(steps: pd.DataFrame) -> Picture:
    """A line for each variant, through the steps at which it was measured."""
    measured = steps.dropna(subset="held_out_f1")[["variant", "step", "held_out_f1"]]
    figure = canvas()
    axes = figure.subplots()
    for _, rows in measured.groupby("variant", sort=False):
        axes.plot(rows["step"], rows["held_out_f1"], marker=".")
    if measured["variant"].nunique() > 1:
        axes.legend(axes.lines, measured["variant"].unique())
    axes.set(xlabel="steps", ylabel="F1 on the held-out part")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    caption = (
        "F1 after each step of the refinement on all the data, as in Figure 6 of Bockhorst & "
        "Craven. It is measured on the part that the refinement holds out to make its own choices."
    )
    return Picture("f1-by-step", figure, caption, measured, len(measured) > 1)
