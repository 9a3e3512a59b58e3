"""Tables: TSV out, and TSV or CSV in as a spreadsheet saves them."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from syntagma.base.errors import InputError, suggestion
from syntagma.base.files import PathLike, display_name, read_text, writing

if TYPE_CHECKING:
    import pandas as pd


def write_rows(
    header: Sequence[str], rows: Iterable[Sequence[object]], path: PathLike | None
) -> None:
    """Write TSV a row at a time, without the cost of importing pandas."""
    with writing(path) as stream:
        writer = csv.writer(stream, delimiter="\t", lineterminator="\n")
        writer.writerow(header)
        writer.writerows(rows)


def write_table(frame: pd.DataFrame, path: PathLike | None) -> None:
    with writing(path) as stream:
        frame.to_csv(stream, sep="\t", index=False, lineterminator="\n", float_format="%.8g")


def read_table(path: PathLike, required: Sequence[str] = ()) -> pd.DataFrame:
    """A user's table, every cell as text, indexed by line number, column names in lower case.

    The header is the first row that names the required columns, so a title may stand above it.
    """
    import pandas as pd

    name, text = display_name(path), read_text(path)
    attempts = [_rows(text, delimiter, name) for delimiter in "\t,;"]
    headed = [body for rows in attempts if (body := _from_header(rows, required))]
    if not headed:
        raise _no_header(name, attempts, required)
    (_, header), *body = max(headed, key=lambda rows: len(rows[0][1]))
    columns = [cell.lower() for cell in header]
    for column in filter(None, columns):
        if columns.count(column) > 1:
            raise InputError(f"{name}: two columns are named '{column}'. Rename one.")
    for line, cells in body:
        if any(cells[len(columns) :]):
            raise InputError(
                f"{name}, line {line}: {len(cells)} cells under {len(columns)} columns. "
                "Put double quotes around a cell that holds the separator."
            )
    padded = [(cells + [""] * len(columns))[: len(columns)] for _, cells in body]
    frame = pd.DataFrame(padded, columns=columns, index=[line for line, _ in body], dtype=object)
    return frame.loc[:, [bool(column) for column in columns]]


_Rows = list[tuple[int, list[str]]]


def _rows(text: str, delimiter: str, name: str) -> _Rows:
    def split(**dialect: int) -> _Rows:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, **dialect)  # type: ignore[arg-type]
        rows = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
        return [(line, cells) for line, cells in rows if any(cells)]

    try:
        return split(strict=True)
    except csv.Error:  # A typed table, in which a quote is just a character.
        try:
            return split(quoting=csv.QUOTE_NONE)
        except csv.Error as error:
            raise InputError(f"{name} is not a table ({error}). Save it as TSV or CSV.") from None


def _from_header(rows: _Rows, required: Sequence[str]) -> _Rows:
    for index, (_, cells) in enumerate(rows[:20]):
        if set(required) <= {cell.lower() for cell in cells}:
            return rows[index:]
    return []


def _no_header(name: str, attempts: list[_Rows], required: Sequence[str]) -> InputError:
    first = max((rows[0][1] for rows in attempts if rows), key=len, default=[])
    missing = next((c for c in required if c not in [cell.lower() for cell in first]), "")
    near = suggestion(missing, first).replace("Did you mean", "Is it misspelt as")
    return InputError(
        f"{name}: no column is named '{missing}'.{near} "
        f"The first row must name the columns {', '.join(required)}."
    )
