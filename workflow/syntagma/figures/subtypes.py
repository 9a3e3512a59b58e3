"""A treebank grammar as a picture: how many subtypes each label has, and what they are."""

from pathlib import Path
from typing import Any

import pandas as pd

from syntagma.figures.fonts import font_families, warn_of_missing_letters
from syntagma.figures.style import COLOURS, Picture, canvas, save_as, text_width
from syntagma.induce.treebank.outline import Subtype, by_label, examples_of

ROWS = 12  # of phrases, and of tags
_ROOM = 75  # characters of examples


def subtypes_picture(table: pd.DataFrame) -> Picture:
    """From a row for each `Subtype`. Make it and save it under `style()`."""
    subtypes = [Subtype(*row) for row in table.fillna("")[list(Subtype._fields)].to_numpy()]
    figure = canvas(10, 7.5)
    font: dict[str, Any] = {"family": font_families(_letters(subtypes)), "size": 9}
    titles = "Phrases, with each subtype's likeliest children", "Tags, with each subtype's words"
    for axes, is_tag, title, colour in zip(
        figure.subplots(2, sharex=True), (False, True), titles, COLOURS
    ):
        groups = dict(list(by_label(subtypes, is_tag).items())[:ROWS])
        axes.bar_label(
            axes.barh(list(groups), [len(each) for each in groups.values()], color=colour), size=8
        )
        for row, each in enumerate(groups.values()):
            options = (examples_of(each, count) for count in range(6, -1, -1))
            text = next(text for text in options if text_width(text) <= _ROOM)
            axes.text(1.02, row, text, va="center", transform=axes.get_yaxis_transform(), **font)
        axes.set_title(title, loc="left", size=10)
        axes.set_ylim(ROWS - 0.4, -0.6)
        axes.xaxis.get_major_locator().set_params(integer=True)
    axes.set_xlabel("subtypes")
    caption = (
        "The commonest labels, and their most used subtypes in the first member. An ellipsis "
        "stands for the earlier children of a long phrase."
    )
    return Picture("subtypes", figure, caption, table)


def _letters(subtypes: list[Subtype]) -> str:
    return "".join(subtype.examples for subtype in subtypes)


def save_subtypes_picture(subtypes: list[Subtype], path: Path) -> None:
    save_as(lambda: subtypes_picture(pd.DataFrame(subtypes, columns=Subtype._fields)), path)
    warn_of_missing_letters(_letters(subtypes), path)
