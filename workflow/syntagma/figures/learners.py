"""The figures of any learner: precision against recall, sweeps, and held-out coverage."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from syntagma.figures.style import COLOURS, MARKERS, Picture, canvas
from syntagma.figures.trees import parse_picture
from syntagma.figures.variants import first_variant, unless_default

Sweeps = Mapping[str, tuple[str, Mapping[str, Any]]]  # By variant: its series, and what was swept.
_SHARE = (-0.03, 1.03)
_MOST_LINES = 12  # More cannot be told apart; the figure of F1 has a row for each.


def learner_pictures(tables: Mapping[str, pd.DataFrame], sweeps: Sweeps) -> Iterator[Picture]:
    splits = tables["splits"]
    if "right_branching_f1" in splits:
        yield _brackets(_lines(splits.dropna(subset="right_branching_f1"), sweeps))
    elif (
        "f1" in splits and "hairpin_f1" not in splits and (len(splits) > 1 or "coverage" in splits)
    ):
        lines = _lines(splits.dropna(subset="f1"), sweeps)
        if lines["line"].nunique() <= _MOST_LINES:
            yield _precision_recall(lines, tables["metrics"])
    if "closed_coverage" in splits:  # Back-off rules accept everything.
        splits = splits.assign(coverage=splits["closed_coverage"].fillna(splits["coverage"]))
    is_compared = len(sweeps) > 1 and "right_branching_f1" not in splits
    metrics = ["f1", "coverage"] if is_compared else ["coverage"]
    if "hairpin_f1" in splits or "bits_per_base" in splits:  # A family's coverage is always whole.
        metrics = ["f1"]
    for metric in metrics:
        if metric in splits and len(measured := splits.dropna(subset=metric)):
            yield _comparison(_lines(measured, sweeps), metric)
    if "cohort" in tables and tables["cohort"]["learners"].max() > 1:
        yield _cohort(tables["cohort"])
    if (nodes := tables.get("parse")) is not None:
        yield parse_picture(first_variant(nodes))


def _lines(splits: pd.DataFrame, sweeps: Sweeps) -> pd.DataFrame:
    """Adds the last swept `setting` and its `value`. The rest of a variant's name is its `line`."""
    rows = []
    for variant, (series, swept) in sweeps.items():
        *others, (setting, value) = list(swept.items()) or [("", series)]
        names = [unless_default(series), *(f"{key}={v}" for key, v in others)]
        rows.append((variant, ", ".join(filter(None, names)), setting, value))
    lines = pd.DataFrame(rows, columns=["variant", "line", "setting", "value"], dtype=object)
    return splits.merge(lines, on="variant")


def _look(index: int) -> dict[str, Any]:
    marker = MARKERS[(index + index // len(COLOURS)) % len(MARKERS)]
    return {"color": COLOURS[index % len(COLOURS)], "marker": marker}


def _legend(figure: Figure, entries: Mapping[str, Any]) -> None:
    if any(entries):
        figure.legend(
            entries.values(), [name or "ours" for name in entries], loc="outside right upper"
        )


def _precision_recall(splits: pd.DataFrame, metrics: pd.DataFrame) -> Picture:
    figure = canvas(7.4, 4.8)
    axes = figure.subplots()
    published = metrics.pivot_table("published", "variant", "metric", sort=False)
    published = published.reindex(columns=["recall", "precision"]).dropna()
    entries: dict[str, Any] = {}
    for index, (line, rows) in enumerate(splits.groupby("line", sort=False)):
        by_variant = rows.groupby("variant", sort=False)[["recall", "precision"]]
        mean, spread, look = by_variant.mean(), by_variant.std().fillna(0), _look(index)
        axes.errorbar(
            mean["recall"],
            mean["precision"],
            spread["precision"],
            spread["recall"],
            "none",
            ecolor=look["color"],
            alpha=0.3,
        )
        if len(mean) == 1:
            axes.plot(rows["recall"], rows["precision"], ".", color=look["color"], alpha=0.4)
        (entries[line],) = axes.plot(mean["recall"], mean["precision"], linewidth=1, **look)
        if len(theirs := published[published.index.isin(mean.index)]):
            (entries[f"{line}, published".lstrip(", ")],) = axes.plot(
                theirs["recall"], theirs["precision"], ":", markerfacecolor="none", **look
            )
    axes.set(xlabel="recall", ylabel="precision", xlim=_SHARE, ylim=_SHARE)
    _legend(figure, entries)
    caption = "Precision against recall: means over trials, with bars of one standard deviation."
    if swept := ", ".join(filter(None, splits["setting"].unique())):
        caption += f" A line joins the values of {swept}."
    else:
        caption += " A small dot is one trial."
    table = splits[["variant", "split", "precision", "recall", "f1"]]
    points = len(table[["precision", "recall"]].round(2).drop_duplicates())
    return Picture("precision_recall", figure, caption, table, reported=points > 1)


def _comparison(splits: pd.DataFrame, metric: str) -> Picture:
    """Curves over a swept quantity, which a seed is not, or else a row for each variant."""
    name = "F1" if metric == "f1" else "held-out coverage"
    numeric = all(isinstance(v, int | float) and not isinstance(v, bool) for v in splits["value"])
    if numeric and splits["setting"].nunique() == 1 and splits["setting"].iloc[0] != "seed":
        figure = _curves(splits.astype({"value": float}), metric, name)
        caption = f"Mean {name} against {splits['setting'].iloc[0]}, with one standard deviation."
    else:
        figure = _rows(splits, metric, name)
        caption = f"The {name} of each trial or fold (dots), and the mean (bar)."
    if metric == "coverage" and "closed_coverage" in splits:
        caption += " Back-off rules are left out."
    table = splits[["variant", "split", metric]]
    return Picture(
        metric, figure, caption, table, len(table.drop_duplicates(["variant", metric])) > 1
    )


def _curves(splits: pd.DataFrame, metric: str, name: str) -> Figure:
    figure = canvas(7.4, 4.2)
    axes = figure.subplots()
    entries = {}
    for index, (line, rows) in enumerate(splits.groupby("line", sort=False)):
        points = rows.groupby("value")[metric].agg(["mean", "std"]).fillna(0)
        entries[line] = axes.errorbar(
            points.index, points["mean"], points["std"], elinewidth=0.6, **_look(index)
        )
    values = sorted(splits["value"].unique())
    if values[0] > 0 and values[-1] >= 10 * values[0]:
        axes.set_xscale("log")
    axes.set_xticks(values, [f"{value:,g}" for value in values])
    axes.set(xlabel=splits["setting"].iloc[0], ylabel=name, ylim=_SHARE)
    _legend(figure, entries)
    return figure


def _rows(splits: pd.DataFrame, metric: str, name: str) -> Figure:
    groups = dict(list(splits.groupby("variant", sort=False)[metric]))
    figure = canvas(7.4, 0.9 + 0.28 * len(groups))
    axes = figure.subplots()
    for row, values in enumerate(groups.values()):
        axes.barh(row, values.mean(), 0.6, color=COLOURS[5])
        axes.plot(values, [row] * len(values), ".", color="black", alpha=0.5)
    axes.set_yticks(range(len(groups)), list(groups) if len(groups) > 1 else [""])
    axes.set(xlabel=name, xlim=(0, _SHARE[1]), ylim=(len(groups) - 0.4, -0.6))
    return figure


def _brackets(splits: pd.DataFrame) -> Picture:
    """A row for each variant, or for each series of seeds."""
    names = splits["line"].where(splits["setting"] == "seed", splits["variant"])
    figure = _rows(splits.assign(variant=names), "f1", "F1 of unlabelled brackets")
    entries = {}
    for side, marker in (("left", "<"), ("right", ">")):
        means = splits.groupby(names, sort=False)[f"{side}_branching_f1"].mean()
        (entries[f"{side}-branching"],) = figure.axes[0].plot(
            means, range(len(means)), marker, color=COLOURS[1]
        )
    _legend(figure, entries)
    caption = (
        "How well the brackets of held-out sentences match the treebank's: each fold or seed "
        "(dots) and the mean (bar), beside trees that always branch one way."
    )
    table = splits[["variant", "split", "f1", "left_branching_f1", "right_branching_f1"]]
    return Picture("brackets", figure, caption, table)


def _cohort(cohort: pd.DataFrame) -> Picture:
    figure = canvas(7.4, 4.2)
    axes = figure.subplots()
    entries = {}
    for index, (variant, rows) in enumerate(cohort.groupby("variant", sort=False)):
        curve = rows.groupby("learners")["accepted"].agg(["mean", "std"]).fillna(0)
        look, mean = _look(index), curve["mean"]
        (entries[unless_default(variant)],) = axes.plot(mean, markevery=[-1], **look)
        axes.fill_between(
            curve.index,
            mean - curve["std"],
            mean + curve["std"],
            color=look["color"],
            alpha=0.15,
            lw=0,
        )
    if cohort["learners"].max() > 30:  # The first few learners add the most.
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter("{x:,g}")
    else:
        axes.locator_params(axis="x", integer=True)
    axes.set(xlabel="learners", ylabel="share of held-out sentences accepted", ylim=(0, _SHARE[1]))
    _legend(figure, entries)
    caption = (
        "Held-out sentences that at least one learner accepts, as learners are added: the mean "
        "over folds or trials, with a band of one standard deviation."
    )
    return Picture("cohort", figure, caption, cohort)
