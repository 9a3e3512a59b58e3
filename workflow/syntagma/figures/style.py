"""The one style of every figure, and how a figure is saved."""

import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple
from warnings import catch_warnings, filterwarnings

import matplotlib as mpl
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import FuncFormatter, LogFormatter, NullFormatter

from syntagma.base.files import replacing
from syntagma.base.tables import write_table

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")
MARKERS = "osD^vPX*"
_SETTINGS: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "figure.constrained_layout.use": True,
    "font.size": 10,
    "image.cmap": "viridis",
    "legend.frameon": False,
    "legend.fontsize": 9,
    "savefig.dpi": 150,
    "svg.fonttype": "none",  # The viewer's fonts then supply any script.
    "svg.hashsalt": "syntagma",
    "text.parse_math": False,  # A word may hold dollar signs.
}


class Picture(NamedTuple):
    name: str  # The stem of its files.
    figure: Figure
    caption: str
    table: pd.DataFrame  # What it was drawn from.
    reported: bool = True  # False where a table says as much, as it does of a single point.


@contextmanager
def style() -> Iterator[None]:
    with mpl.rc_context(_SETTINGS), catch_warnings():
        filterwarnings("ignore", "Glyph .* missing")
        yield


def canvas(width: float = 6.4, height: float = 4.2) -> Figure:
    """An empty figure, sized in inches. Make it and fill it under `style()`."""
    return Figure(figsize=(width, height))


def text_width(text: str) -> int:
    """In characters, of which an East Asian one counts twice."""
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)


def legend_label(name: str) -> str:
    """A user's name for a line. A legend would leave out one that starts with an underscore."""
    return f" {name}" if name.startswith("_") else name


def save_as(draw: Callable[[], Picture], path: Path) -> Picture:
    """Draw a picture in our style, and write it to one file, whole or not at all."""
    with style(), replacing(path) as new:
        picture = draw()
        picture.figure.savefig(new)
    return picture


def save(picture: Picture, folder: Path) -> None:
    """Write NAME.svg, NAME.png and NAME.tsv."""
    for axes in picture.figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            if isinstance(axis.get_major_formatter(), LogFormatter):  # Its labels are TeX.
                axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.7g}"))
            if isinstance(axis.get_minor_formatter(), LogFormatter):
                axis.set_minor_formatter(NullFormatter())
    picture.figure.savefig(folder / f"{picture.name}.svg", metadata={"Date": None})
    picture.figure.savefig(folder / f"{picture.name}.png")
    write_table(picture.table, folder / f"{picture.name}.tsv")
