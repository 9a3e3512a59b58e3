"""Figures 5 and 6 of Bockhorst & Craven 2001, the steps taken, and RNA parses as arcs."""

import textwrap

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Arc
from matplotlib.ticker import MaxNLocator

from syntagma.corpus.pairs import pairs_in
from syntagma.figures.style import COLOURS, Picture, canvas
from syntagma.figures.variants import first_variant

_LABELS = {
    "before": "EM alone",
    "evidence": "refined by evidence",
    "chi2": "refined by χ²",
    "kl": "refined by weighted KL",
    "random": "random steps",
}
_COLOURS = dict(zip(("evidence", "chi2", "kl", "random"), COLOURS)) | {"before": "#666666"}
_BASE_COLOURS = {
    "A": COLOURS[2],
    "C": COLOURS[0],
    "G": COLOURS[4],
    "T": COLOURS[1],
    "U": COLOURS[1],
}
_STEPS_SHOWN = 12


def _panels(table: pd.DataFrame) -> tuple[Figure, list[tuple[Axes, pd.DataFrame]]]:
    """A panel for each variant, two to a row."""
    groups = list(table.groupby("variant", sort=False))
    columns, rows = min(2, len(groups)), (len(groups) + 1) // 2
    figure, panels = canvas(4.8 * columns, 4.0 * rows), []
    for number, (variant, part) in enumerate(groups, 1):
        axes = figure.add_subplot(rows, columns, number)
        axes.set_title(str(variant) if len(groups) > 1 else "")
        panels.append((axes, part))
    return figure, panels


def roc_curves(table: pd.DataFrame) -> Picture:
    figure, panels = _panels(table)
    for axes, part in panels:
        best_first = part.sort_values("auc", ascending=False, kind="stable")
        for name, curve in best_first.groupby("heuristic", sort=False):
            axes.plot(
                curve["false_positive_rate"],
                curve["true_positive_rate"],
                color=_COLOURS[name],
                linestyle="--" if name == "before" else "-",
                label=f"{_LABELS.get(name, name)}, AUC {curve['auc'].iloc[0]:.3f}",
                clip_on=False,
            )
        axes.set(
            xlabel="false positive rate", ylabel="true positive rate", xlim=(0, 1), ylim=(0, 1)
        )
        axes.legend(loc="lower right")
    caption = (
        "ROC curves before and after refinement, pooled over the held-out folds (Figure 5 of "
        "Bockhorst & Craven). A random curve is the mean of its runs."
    )
    return Picture("roc", figure, caption, table)


def auc_by_step(table: pd.DataFrame) -> Picture:
    figure, panels = _panels(table)
    for axes, part in panels:
        for name, curve in part.groupby("heuristic", sort=False):
            colour, label = _COLOURS[name], _LABELS.get(name, name)
            axes.plot(curve["step"], curve["auc"], marker=".", color=colour, label=label)
            axes.fill_between(curve["step"], curve["low"], curve["high"], color=colour, alpha=0.2)
        axes.set(xlabel="steps (each EXPAND adds a nonterminal)", ylabel="area under the ROC curve")
        low, high = axes.get_ylim()  # A change in the third decimal should not fill the panel.
        spare = max(0.0, 0.05 - (high - low)) / 2
        axes.set_ylim(low - spare, min(high + spare, 1.002))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.legend()
    caption = (
        "Held-out AUC after each step (Figure 6 of Bockhorst & Craven). The band is the 95% "
        "confidence interval of the random runs' mean. Where one held-out fifth stops the search, "
        "these grammars have seen only the rest of their training folds."
    )
    return Picture("auc-by-step", figure, caption, table, reported=bool(table["step"].any()))


def step_scores(table: pd.DataFrame) -> Picture:
    kept = table.query("move != 'fit' and kept == 'yes'")
    shown = kept.groupby("variant", sort=False).head(_STEPS_SHOWN)
    figure, panels = _panels(shown)
    for axes, part in panels:
        axes.barh(part["step"], part["score"], color=COLOURS[5])
        axes.set_yticks(part["step"], [textwrap.fill(place, 24) for place in part["place"]], size=8)
        axes.set(xlabel="the heuristic's score")
        axes.invert_yaxis()
    caption = "The first steps of the final refinement, on all the data."
    return Picture("steps", figure, caption, shown, reported=False)


def parse_arcs(table: pd.DataFrame) -> Picture:
    first = first_variant(table)
    ranked = first.sort_values("bits", ascending=False, kind="stable")
    shown = ranked.iloc[np.unique([0, len(ranked) // 4, len(ranked) // 2])]
    longest = shown["sequence"].str.len().max()
    width = min(20.0, max(6.4, 0.15 * longest))
    figure = canvas(width, 1.7 * len(shown))
    for axes, row in zip(figure.subplots(len(shown), squeeze=False)[:, 0], shown.itertuples()):
        for position, base in enumerate(row.sequence):
            colour, size = _BASE_COLOURS.get(base, "black"), min(9, 70 * width / longest)
            axes.text(position, -0.5, base, color=colour, size=size, ha="center", va="top")
        joined = pairs_in(row.structure)
        for left, right in joined:
            wobble = {row.sequence[left], row.sequence[right]} in ({"G", "T"}, {"G", "U"})
            span, line = right - left, ":" if wobble else "-"
            axes.add_patch(Arc((left + span / 2, 0), span, span, theta2=180, linestyle=line))
        top = max((right - left for left, right in joined), default=2) / 2
        axes.set(xlim=(-1, longest), ylim=(-0.5 - top / 5, top + 0.5))
        axes.set_title(f"{row.id}: {row.bits:.1f} bits", loc="left", size=9)
        axes.set_axis_off()
    caption = (
        "The best parses of the highest-scoring sequence, the upper quartile and the median, under "
        "the final grammar. Arcs join paired bases, and are dotted for G-U."
    )
    return Picture("parses", figure, caption, shown)
