"""Trees, from tables of their nodes in preorder."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from syntagma.figures.style import Picture, canvas, text_width

_BOXES = {"P": ("round", "#cfe6f5"), "E": ("square", "#fbe3b8")}
_CHARACTER, _GAP, _LINE, _LEVEL, _WIDEST = 0.078, 0.18, 0.17, 0.6, 30  # inches


def _tree_layout(depths: list[int], widths: list[float]) -> tuple[list[float], list[list[int]]]:
    """Each node's x and children, from the depths in preorder. A node has its width to itself."""
    children: list[list[int]] = [[] for _ in depths]
    ancestors: list[int] = []
    for node, depth in enumerate(depths):
        ancestors[depth:] = [node]
        if depth:
            children[ancestors[-2]].append(node)
    spans, lefts = list(widths), [0.0] * len(depths)
    for node in reversed(range(len(depths))):
        spans[node] = max(spans[node], sum(spans[child] for child in children[node]))
    for node, own in enumerate(children):
        left = lefts[node] + (spans[node] - sum(spans[child] for child in own)) / 2
        for child in own:
            lefts[child], left = left, left + spans[child]
    xs = [left + span / 2 for left, span in zip(lefts, spans)]
    for node in reversed(range(len(depths))):
        if children[node]:
            xs[node] = (xs[children[node][0]] + xs[children[node][-1]]) / 2
    return xs, children


def tree_figure(nodes: pd.DataFrame) -> Figure:
    """Each node has a `label`, a `depth`, a `factor` to show under it, and a `kind`.

    A node of kind P has parts, one of kind E has alternatives, and one of kind T is a word. The
    words of a class are listed one under another.
    """
    nodes = _with_lists(nodes)
    widths = [_GAP + _CHARACTER * max(map(text_width, text.split("\n"))) for text in nodes["label"]]
    xs, children = _tree_layout(nodes["depth"].tolist(), widths)
    bottom, right = nodes["depth"].max(), max(x + width / 2 for x, width in zip(xs, widths))
    below = _LINE * (nodes["label"].str.count("\n").max() + 1.5)
    ys = [-_LEVEL * (depth if own else bottom) for depth, own in zip(nodes["depth"], children)]
    shrink = min(1.0, _WIDEST / right)
    figure = canvas(shrink * right + 0.2, shrink * (_LEVEL * bottom + below + 0.3) + 0.2)
    axes = figure.subplots()
    for node, (label, kind, factor) in enumerate(nodes[["label", "kind", "factor"]].to_numpy()):
        x, y, dashes = xs[node], ys[node], "--" if kind == "E" else "-"
        for child in children[node]:
            elbow = [x, x, xs[child], xs[child]], [y, y - _LEVEL / 2, y - _LEVEL / 2, ys[child]]
            axes.plot(*elbow, linestyle=dashes, color="0.35", linewidth=0.8)
        if kind in _BOXES:
            box = {"boxstyle": _BOXES[kind][0], "facecolor": _BOXES[kind][1], "edgecolor": "none"}
            text = f"{label}\n{factor}".strip()
            axes.text(x, y, text, ha="center", va="center", size=8 * shrink, bbox=box)
        else:
            colour = "black" if kind == "T" else "0.5"
            axes.text(x, y - 0.03, label, ha="center", va="top", size=10 * shrink, color=colour)
    axes.set(xlim=(0, right), ylim=(-_LEVEL * bottom - below, 0.3))
    axes.set_axis_off()
    return figure


def _with_lists(nodes: pd.DataFrame) -> pd.DataFrame:
    """Neighbouring words that are members of one class become one node of several lines."""
    rows: list[dict[str, Any]] = []
    kinds: list[str] = []  # Of the node's ancestors.
    for row in nodes.to_dict("records"):
        kinds[row["depth"] :] = [row["kind"]]
        is_member = kinds[-2:-1] == ["E"] and row["kind"] not in _BOXES
        if is_member and rows[-1]["depth"] == row["depth"] and rows[-1]["kind"] not in _BOXES:
            rows[-1]["label"] += f"\n{row['label']}"
        else:
            rows.append(row)
    return pd.DataFrame(rows)


def parse_picture(nodes: pd.DataFrame) -> Picture:
    figure = tree_figure(nodes.assign(kind=np.where(nodes["is_word"], "T", "P"), factor=""))
    caption = "The most probable tree of a training sequence of middling length."
    return Picture("parse", figure, caption, nodes)
