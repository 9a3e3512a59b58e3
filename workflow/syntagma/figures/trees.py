"""Trees, from tables of their nodes in preorder."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from syntagma.figures.style import Picture, canvas

_BOXES = {"P": ("round", "#cfe6f5"), "E": ("square", "#fbe3b8")}


def _tree_layout(depths: list[int]) -> tuple[list[float], list[list[int]]]:
    """Each node's x and children, from the depths in preorder. Leaves are one apart."""
    children: list[list[int]] = [[] for _ in depths]
    ancestors: list[int] = []
    for node, depth in enumerate(depths):
        ancestors[depth:] = [node]
        if depth:
            children[ancestors[-2]].append(node)
    xs = np.cumsum([not own for own in children]).astype(float).tolist()
    for node in reversed(range(len(depths))):
        if children[node]:
            xs[node] = (xs[children[node][0]] + xs[children[node][-1]]) / 2
    return xs, children


def tree_figure(nodes: pd.DataFrame) -> Figure:
    """Each node has a `label`, a `depth`, a `factor` to show under it, and a `kind`.

    A node of kind P has parts, one of kind E has alternatives, and one of kind T is a word.
    """
    xs, children = _tree_layout(nodes["depth"].tolist())
    bottom = nodes["depth"].max()
    ys = [-depth if own else -bottom for depth, own in zip(nodes["depth"], children)]
    spacing = 0.26 if "E" in set(nodes["kind"]) else 0.55
    figure = canvas(max(4.0, min(spacing * max(xs) + 1, 30)), 0.7 * bottom + 1.5)
    axes = figure.subplots()
    for node, (label, kind, factor) in enumerate(nodes[["label", "kind", "factor"]].to_numpy()):
        x, y, dashes = xs[node], ys[node], "--" if kind == "E" else "-"
        for child in children[node]:
            elbow = [x, x, xs[child], xs[child]], [y, y - 0.5, y - 0.5, ys[child]]
            axes.plot(*elbow, linestyle=dashes, color="0.35", linewidth=0.8)
        if kind in _BOXES:
            box = {"boxstyle": _BOXES[kind][0], "facecolor": _BOXES[kind][1], "edgecolor": "none"}
            text = f"{label}\n{factor}".strip()
            axes.text(x, y, text, ha="center", va="center", fontsize=7, bbox=box)
        else:
            colour = "black" if kind == "T" else "0.5"
            turn = 0 if len(label) == 1 else 90
            axes.text(x, y - 0.05, label, rotation=turn, ha="center", va="top", color=colour)
    axes.set(xlim=(0, max(xs) + 1), ylim=(-bottom - 0.1, 0.4))
    axes.set_axis_off()
    return figure


def parse_picture(nodes: pd.DataFrame) -> Picture:
    figure = tree_figure(nodes.assign(kind=np.where(nodes["is_word"], "T", "P"), factor=""))
    caption = "The most probable tree of a training sequence of middling length."
    return Picture("parse", figure, caption, nodes)
