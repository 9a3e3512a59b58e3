"""A language grammar as a picture: its word classes, its main phrases and some trees."""

import unicodedata
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba

from syntagma.corpus.tree import Tree
from syntagma.figures.fonts import font_families, warn_of_missing_letters
from syntagma.figures.style import COLOURS, Picture, canvas, save_as
from syntagma.induce.language.outline import Entry, Example, Outline

ROWS = 20  # of classes, and of phrases
COLUMNS = 150  # characters across, unless a tree needs more
_CHARACTER, _ROW = 9 * 0.602 / 72, 0.21  # inches
_LEVEL = 1.6  # rows between a bracket and the one above it
_BAR = 6  # characters, for the largest share


def _width(text: str) -> float:
    return sum(1.7 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)


def _fitted(items: list[str], separator: str, room: float) -> str:
    """As many items as fit; the first is cut if it must be."""
    text = items[0]
    for item in items[1:]:
        if _width(text + separator + item) <= room:
            text += separator + item
    while _width(text) > room:
        text = text[:-2] + "…"
    return text


class _Sheet:
    """Draws in units of a character across and a row down."""

    def __init__(self, axes: Axes, families: list[str]) -> None:
        self.axes = axes
        self.font: dict[str, Any] = {"family": families, "size": 9, "va": "center"}

    def write(self, x: float, y: float, text: str, **looks: Any) -> None:
        self.axes.text(x, y, text, **(self.font | looks))

    def table(self, x: float, room: float, title: str, entries: list[Entry], between: str) -> None:
        self.write(x, 0, title, weight="bold")
        names = [_fitted([entry.name], "", 14) for entry in entries]
        indent = max(map(_width, names), default=0) + 1
        for row, (name, entry) in enumerate(zip(names, entries), 1):
            size = _BAR * entry.share / max(entries[0].share, 1e-9)
            self.write(x, row + 0.3, name, color=COLOURS[0])
            self.axes.barh(row + 0.3, size, 0.7, x + indent, color=to_rgba(COLOURS[0], 0.25))
            self.write(x + indent + _BAR, row + 0.3, f"{entry.share:.1%}", ha="right", size=7)
            self.write(
                x + indent + _BAR + 1.5,
                row + 0.3,
                _fitted(entry.examples, between, room - indent - _BAR - 2),
            )

    def tree(self, bottom: float, example: Example) -> None:
        """Words on the row `bottom`, each under its class, and brackets above them."""
        edges = _word_edges(example.tree)
        tops: dict[int, tuple[float, float]] = {}
        for node, start, end in example.tree.spans():
            below = [tops[id(child)] for child in node.children if isinstance(child, Tree)]
            if not below:
                x, y = (edges[start] + edges[end]) / 2, bottom - 0.9
                self.write(x, bottom, " ".join(node.leaves()), ha="center")
                self.write(x, y, node.label, ha="center", size=6.5, color="0.4")
                tops[id(node)] = x, y
                continue
            x, y = (below[0][0] + below[-1][0]) / 2, min(y for _, y in below) - _LEVEL
            tops[id(node)] = x, y
            for child_x, child_y in below:
                line = [x, child_x, child_x], [y, y, child_y - 0.45]
                self.axes.plot(*line, color="0.45", linewidth=0.8)
            sure = 1.0 if node is example.tree else example.confidence[start, end]
            label = node.label if node is example.tree else f"{node.label} {sure:.2f}"
            colour = "#cfe6f5" if sure >= 0.75 else "#fbe3b8"
            box = {"boxstyle": "round,pad=0.2", "facecolor": colour, "edgecolor": "none"}
            self.write(x, y, label, ha="center", size=7, bbox=box)


def _word_edges(tree: Tree) -> list[float]:
    edges = [0.0]
    for node, _, _ in tree.spans():
        if isinstance(word := node.children[0], str):
            edges.append(edges[-1] + max(_width(word), 0.75 * _width(node.label), 6) + 2)
    return edges


def _height(tree: Tree) -> float:
    below = [_height(child) for child in tree.children if isinstance(child, Tree)]
    return max(below) + _LEVEL if below else 1.0


def _table(outline: Outline) -> pd.DataFrame:
    rows = [("class", e.name, e.share, " ".join(e.examples)) for e in outline.classes]
    rows += [("phrase", e.name, e.share, " | ".join(e.examples)) for e in outline.phrases]
    rows += [("tree", "", float("nan"), example.bracketed()) for example in outline.examples]
    return pd.DataFrame(rows, columns=["what", "name", "share", "examples"])


def language_picture(outline: Outline) -> Picture:
    """Make it and save it under `style()`."""
    table, classes, phrases = _table(outline), outline.classes[:ROWS], outline.phrases[:ROWS]
    top = max(len(classes), len(phrases)) + 2.5
    rows = top + 1 + sum(_height(example.tree) + 2 for example in outline.examples)
    columns = max([COLUMNS, *(_word_edges(example.tree)[-1] for example in outline.examples)])
    figure = canvas((columns + 4) * _CHARACTER, (rows + 1) * _ROW)
    figure.set_layout_engine("none")
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-2, columns + 2), ylim=(rows, -1))
    axes.set_axis_off()
    sheet = _Sheet(axes, font_families("".join(table["examples"])))
    sheet.table(0, 62, f"Word classes ({len(classes)} of {len(outline.classes)})", classes, " ")
    sheet.table(65, 85, f"Phrases ({len(phrases)} of {len(outline.phrases)})", phrases, " | ")
    sheet.write(0, top, "Trees, with each bracket's probability", weight="bold")
    for example in outline.examples:
        top += _height(example.tree) + 2
        sheet.tree(top, example)
    caption = (
        "The commonest word classes and phrases, with their shares of the words and of the "
        "brackets, and the trees of some training sentences. Doubtful brackets are orange."
    )
    return Picture("phrases", figure, caption, table)


def save_language_picture(outline: Outline, path: Path) -> None:
    picture = save_as(lambda: language_picture(outline), path)
    warn_of_missing_letters("".join(picture.table["examples"]), path)
