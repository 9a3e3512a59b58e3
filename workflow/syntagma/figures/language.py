"""The figures of segmentation, language models, grammaticality judgements and pattern spectra."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from syntagma.figures.style import COLOURS, MARKERS, Picture, canvas, legend_label

SHAPES_SHOWN = 24


def _dots(axes: Axes, table: pd.DataFrame, rows: str, values: str) -> None:
    """A row for each name, first at the top, with a dot for each variant."""
    names = {name: place for place, name in enumerate(table[rows].unique())}
    for index, (variant, part) in enumerate(table.groupby("variant", sort=False)):
        marker = MARKERS[index % len(MARKERS)]
        axes.plot(
            part[values], part[rows].map(names), marker, label=legend_label(variant), alpha=0.85
        )
    axes.set_yticks(list(names.values()), list(names))
    axes.set_ylim(len(names) - 0.5, -0.5)
    axes.grid(axis="y", color="0.92")


def _legend(axes: Axes) -> None:
    handles, labels = axes.get_legend_handles_labels()
    if len(labels) > 1:
        axes.figure.legend(handles, labels, loc="outside upper center", ncols=min(len(labels), 4))


def segmentation_picture(stages: pd.DataFrame) -> Picture:
    titles = {
        "entropy": "bits a letter",
        "error": "wrong spaces a letter",
        "boundary_f1": "boundary F1",
    }
    shown = [metric for metric in titles if metric in stages]
    last = {"result": 1, "true words": 2}
    ordered = stages.iloc[np.argsort([last.get(s, 0) for s in stages["stage"]], kind="stable")]
    figure = canvas(2.0 + 2.4 * len(shown), 3.6)
    panels = figure.subplots(1, len(shown), sharey=True, squeeze=False)[0]
    for axes, metric in zip(panels, shown):
        _dots(axes, ordered, "stage", metric)
        axes.set_xlabel(titles[metric])
    _legend(panels[0])
    caption = (
        "Each segmentation, from single letters on. Never splitting gives no wrong space, so read "
        "that panel (the thesis's E_S) beside F1. Both need the true spaces."
    )
    return Picture("segmentation", figure, caption, stages)


def perplexity_picture(models: pd.DataFrame) -> Picture:
    figure = canvas(6.4, 3.4)
    axes = figure.subplots()
    _dots(axes, models, "model", "perplexity")
    axes.set_xlabel("perplexity (lower is better)")
    _legend(axes)
    caption = "Perplexity of the test text. Sentence ends are scored, and unknown words are not."
    return Picture("perplexity", figure, caption, models)


def growth_picture(sizes: pd.DataFrame) -> Picture:
    titles = {"accuracy": "accuracy, ties as guesses", "answered": "share answered"}
    figure = canvas(8.0, 3.8)
    panels = figure.subplots(1, 2)
    for axes, (metric, title) in zip(panels, titles.items()):
        for index, (variant, part) in enumerate(sizes.groupby("variant", sort=False)):
            marker = MARKERS[index % len(MARKERS)]
            axes.plot(part["sentences"], part[metric], marker=marker, label=legend_label(variant))
        axes.set(xscale="log", xlabel="training sentences", ylabel=title)
        axes.set_xticks(sizes["sentences"].unique())
    panels[1].set_ylim(0, 1.03)
    _legend(panels[0])
    caption = "Judgements against the size of the corpus. A tie for the best is no answer."
    return Picture("growth", figure, caption, sizes, reported=len(sizes) > 1)


def paradigm_picture(paradigms: pd.DataFrame) -> Picture:
    figure = canvas(8.0, 1.4 + 0.22 * paradigms["paradigm"].nunique())
    axes = figure.subplots()
    _dots(axes, paradigms, "paradigm", "accuracy")
    axes.set(xlim=(-0.03, 1.03), xlabel="accuracy, ties as guesses")
    axes.tick_params(axis="y", labelsize=8)
    _legend(axes)
    caption = "Accuracy by paradigm, at the largest size."
    return Picture("paradigms", figure, caption, paradigms, reported=len(paradigms) > 2)


def _by_text(spectra: pd.DataFrame) -> pd.DataFrame:
    names = spectra["text"].astype(str)
    if spectra["variant"].nunique() > 1:
        names = names + ", " + spectra["variant"]
    named = spectra.assign(text=names)
    return named.pivot_table("share", "text", "shape", fill_value=0.0, sort=False)


def spectrum_picture(spectra: pd.DataFrame) -> Picture:
    table = _by_text(spectra)
    shown = table.loc[:, table.columns.isin(table.mean().nlargest(SHAPES_SHOWN).index)]
    figure = canvas(9.0, 4.0)
    axes = figure.subplots()
    places, width = np.arange(shown.shape[1]), 0.8 / len(shown)
    for index, (name, shares) in enumerate(shown.iterrows()):
        axes.bar(places - 0.4 + (index + 0.5) * width, shares, width, label=legend_label(name))
    axes.set_xticks(places, shown.columns, rotation=90)
    axes.set(xlabel="shape of the pattern", ylabel="share of the patterns")
    _legend(axes)
    caption = (
        f"The {shown.shape[1]} commonest shapes: T is a terminal, E an equivalence class "
        "and P another pattern."
    )
    return Picture("spectra", figure, caption, spectra)


def dendrogram_picture(spectra: pd.DataFrame) -> Picture:
    from scipy.cluster import hierarchy  # Slow to import, and every plotting job loads this module.

    from syntagma.language_model.spectra import dendrogram

    table = _by_text(spectra)
    merges = dendrogram(table)
    figure = canvas(6.0, 1.2 + 0.4 * len(table))
    axes = figure.subplots()
    hierarchy.dendrogram(
        merges,
        labels=list(table.index),
        orientation="right",
        leaf_font_size=10,
        link_color_func=lambda _: COLOURS[0],
        ax=axes,
    )
    axes.set_xlabel("Euclidean distance between spectra")
    members = [[name] for name in table.index]
    for first, second in merges[:, :2].astype(int):
        members.append(members[first] + members[second])
    clusters = [" + ".join(names) for names in members[len(table) :]]
    joined = pd.DataFrame({"cluster": clusters, "distance": merges[:, 2]})
    return Picture("dendrogram", figure, "Single-linkage clustering of the spectra.", joined)
