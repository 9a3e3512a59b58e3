"""A family's consensus structure, with each position's conservation and each pair's covariation."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import EllipseCollection, LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure

from syntagma.base.arrays import Floats, Ints
from syntagma.corpus.pairs import left_ends
from syntagma.figures.style import COLOURS, Picture, canvas, save_as

_PAIR_WIDTH = 1.7  # in steps along the backbone
_INCHES_A_STEP = 0.2
_CONSERVATION = LinearSegmentedColormap.from_list("conservation", ["#ffffff", COLOURS[5]])
_COVARIATION = LinearSegmentedColormap.from_list("covariation", ["#c8c8c8", COLOURS[4], COLOURS[1]])
_CAPTION = (
    "The consensus structure. A letter is the commonest base, in upper case where three quarters "
    "of the family have it, and the bluer its disc the more conserved the position. The redder a "
    "pair, the more its two bases change together, which is evidence that they do pair. Below, "
    "the same along the sequence."
)


def family_picture(table: pd.DataFrame) -> Picture:
    partners = table["partner"].to_numpy().astype(np.int32) - 1
    is_plain = (partners < 0).all()
    points = _in_rows(len(partners)) if is_plain else layout(partners)
    extent = np.ptp(points, axis=0) + 5
    step = min(_INCHES_A_STEP, 16 / extent.max())
    width, height = max(7.5, step * extent[0] + 1), step * extent[1]
    figure = canvas(width, height + 3)
    folded, linear = figure.subplots(2, height_ratios=[height, 1.9])
    _draw_structure(folded, table, points, partners, 72 * step)
    _draw_track(linear, table, partners)
    _add_key(figure, linear, _CONSERVATION, 2, "conservation of a position (bits)")
    if not is_plain:
        _add_key(figure, folded, _COVARIATION, 1.5, "covariation of a pair (bits)")
    return Picture("structure", figure, _CAPTION, table)


def save_family_picture(table: pd.DataFrame, path: Path) -> None:
    save_as(lambda: family_picture(table), path)


def _in_rows(size: int, width: int = 40) -> Floats:
    rows, places = np.divmod(np.arange(size), width)
    return np.column_stack([places, -3.0 * rows])


def layout(partners: Ints) -> Floats:
    """Each base's place. A loop lies on a circle, and the exterior loop's is left open."""
    points = np.zeros((len(partners) + 2, 2))  # The last two close the exterior loop.
    points[-1], points[-2] = (0, 0), (2 * _PAIR_WIDTH, 0)
    pending = [(-1, len(partners))]
    while pending:
        first, last = pending.pop()
        members, chords, base = [], [1.0], first + 1
        while base < last:
            if partners[base] > base:
                pending.append((base, int(partners[base])))
                members.append(base)
                chords.append(_PAIR_WIDTH)
                base = int(partners[base])
            members.append(base)
            chords.append(1.0)
            base += 1
        points[members] = _on_circle(points[first], points[last], np.array(chords))
    points = points[:-2] - points[:-2].mean(axis=0)
    spread = np.ptp(points, axis=0)
    return points[:, ::-1] * (1, -1) if spread[1] > 1.5 * spread[0] else points


def _on_circle(start: Floats, end: Floats, chords: Floats) -> Floats:
    """The corners between `start` and `end` of a polygon with these sides, clockwise."""
    closing = float(np.linalg.norm(end - start))
    chords = chords * max(1, 1.3 * closing / chords.sum())
    sides = np.append(chords, closing)
    radius = max(sides.sum() / (2 * np.pi), sides.max() / 2)
    for _ in range(40):
        turn = 2 * np.arcsin(np.minimum(sides / (2 * radius), 1)).sum()
        radius = max(radius * (turn / (2 * np.pi)) ** 0.5, sides.max() / 2)
    along = (end - start) / closing
    rise = np.sqrt(max(radius**2 - closing**2 / 4, 0))
    centre = (start + end) / 2 + rise * np.array([-along[1], along[0]])
    turns = 2 * np.arcsin(np.minimum(chords / (2 * radius), 1))
    turns *= (2 * np.pi - 2 * np.arcsin(min(closing / (2 * radius), 1))) / turns.sum()
    angles = np.arctan2(*(start - centre)[::-1]) - np.cumsum(turns)[:-1]
    return centre + radius * np.column_stack([np.cos(angles), np.sin(angles)])


def _draw_structure(
    axes: Axes, table: pd.DataFrame, points: Floats, partners: Ints, step: float
) -> None:
    """`step` is the distance between two bases, in points."""
    lefts = left_ends(partners)
    if len(lefts):
        axes.plot(*points.T, color="#bbbbbb", linewidth=0.6, zorder=0)
    colours = _COVARIATION(table["covariation_bits"].to_numpy()[lefts] / 1.5)
    rungs = list(np.stack([points[lefts], points[partners[lefts]]], axis=1))
    axes.add_collection(LineCollection(rungs, colors=colours, linewidths=0.4 * step, zorder=1))
    discs = EllipseCollection(
        0.92, 0.92, 0, units="xy", offsets=points, offset_transform=axes.transData, zorder=2
    )
    discs.set(
        facecolor=_CONSERVATION(table["conservation_bits"] / 2), edgecolor="#999999", linewidth=0.3
    )
    axes.add_collection(discs)
    for (x, y), base in zip(points, table["base"]):
        axes.text(x, y, base, ha="center", va="center_baseline", fontsize=0.62 * step)
    helices = table["helix"].to_numpy()
    labels = {position: str(position + 1) for position in range(9, len(points) - 2, 10)}
    for helix in np.unique(helices[lefts]):
        own = lefts[helices[lefts] == helix]
        labels[int(own[len(own) // 2])] = f"H{helix}"
    for position, label in (labels | {0: "5′", len(points) - 1: "3′"}).items():
        x, y = _free_place(points, position)
        look: dict[str, Any] = {"color": "#666666"} if label.isdigit() else {"fontweight": "bold"}
        axes.text(x, y, label, ha="center", va="center", fontsize=max(0.55 * step, 5), **look)
    axes.set(xlim=(points[:, 0].min() - 2.5, points[:, 0].max() + 2.5), aspect="equal")
    axes.set(ylim=(points[:, 1].min() - 2.5, points[:, 1].max() + 2.5))
    axes.set_axis_off()


def _free_place(points: Floats, position: int) -> Floats:
    """The place beside a base that is furthest from every base."""
    angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    places = points[position] + 1.3 * np.column_stack([np.sin(angles), np.cos(angles)])
    return places[(1 / (((places[:, None] - points) ** 2).sum(axis=2) + 0.01)).sum(axis=1).argmin()]


def _draw_track(axes: Axes, table: pd.DataFrame, partners: Ints) -> None:
    """Bars of conservation, under an arc for each pair."""
    bits, lefts = table["conservation_bits"], left_ends(partners)
    axes.bar(
        table["position"],
        bits,
        0.85,
        color=_CONSERVATION(bits / 2),
        edgecolor="#999999",
        linewidth=0.2,
    )
    half, radii = np.linspace(0, np.pi, 30), (partners[lefts] - lefts) / 2
    arcs = [
        np.column_stack(
            [
                left + 1 + radius * (1 - np.cos(half)),
                2.1 + 3 * np.sin(half) * (radius / radii.max()) ** 0.7,
            ]
        )
        for left, radius in zip(lefts, radii)
    ]
    colours = _COVARIATION(table["covariation_bits"].to_numpy()[lefts] / 1.5)
    axes.add_collection(LineCollection(arcs, colors=colours, linewidths=min(2, 150 / len(bits))))
    axes.set(
        xlim=(0, len(bits) + 1), ylim=(0, 5.2 if arcs else 2), yticks=[0, 1, 2], xlabel="position"
    )
    axes.spines["left"].set_bounds(0, 2)
    axes.set_ylabel("bits", loc="bottom")


def _add_key(
    figure: Figure, axes: Axes, colours: LinearSegmentedColormap, most: float, label: str
) -> None:
    key = ScalarMappable(Normalize(0, most), colours)
    figure.colorbar(
        key,
        ax=axes,
        label=label,
        location="bottom",
        shrink=0.35,
        aspect=30,
        fraction=0.06,
        pad=0.01,
    )
