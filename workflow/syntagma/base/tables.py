"""Tables: TSV out, and in as a spreadsheet or a program saves them."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Sequence
from itertools import product
from typing import TYPE_CHECKING

from syntagma.base.cells import HEADER_WITHIN, Rows, fitted, is_workbook, possible_rows
from syntagma.base.decoding import decompress
from syntagma.base.errors import InputError, suggestion
from syntagma.base.files import PathLike, display_name, read_bytes, writing

if TYPE_CHECKING:
    import pandas as pd

_DECIMAL_COMMA = re.compile(r"[+-]?\d*,\d+(?:[eE][+-]?\d+)?")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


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


def read_table(
    path: PathLike, required: Sequence[str] = (), alternatives: Sequence[Sequence[str]] = ()
) -> pd.DataFrame:
    """A user's table, every cell as text, indexed by line number, column names in lower case.

    It is TSV, CSV, a workbook or JSON Lines. The header is the first row that names
    the `required` columns, or those of one of the `alternatives`, so a title may stand above it.
    """
    import pandas as pd

    name = display_name(path)
    data = decompress(read_bytes(path), name)
    attempts = possible_rows(data, name)
    wanted = [required, *alternatives]
    headed = [body for rows in attempts if (body := _from_header(rows, wanted))]
    if not headed:
        raise _no_header(name, attempts, wanted)
    (_, header), *body = (
        headed[0] if is_workbook(data) else max(headed, key=lambda rows: len(rows[0][1]))
    )
    columns = [cell.lower() for cell in header]
    for column in filter(None, columns):
        if columns.count(column) > 1:
            raise InputError(f"{name}: two columns are named '{column}'. Rename one.")
    cells = [fitted(row, len(columns), name) for row in body]
    frame = pd.DataFrame(cells, columns=columns, index=[line for line, _ in body], dtype=object)
    return frame.loc[:, [bool(column) for column in columns]]


def decimal_points(table: pd.DataFrame, columns: Iterable[str], source: str) -> pd.DataFrame:
    """The table with `0,8` as `0.8` in the columns that hold numbers. Other cells are unchanged.

    `1,500` could also be a thousand and a half, so it is refused unless another cell settles that.
    """
    table, numeric = table.copy(), [column for column in columns if column in table]
    commas = [
        (line, column, cell)
        for column in numeric
        for line, cell in table[column].items()
        if _DECIMAL_COMMA.fullmatch(cell)
    ]
    if commas and all(_THOUSANDS.fullmatch(cell) for _, _, cell in commas):
        line, column, cell = commas[0]
        raise InputError(
            f"{source}, line {line}, column '{column}': '{cell}' could be "
            f"{cell.replace(',', '')} or {cell.replace(',', '.')}. Write the one that you mean."
        )
    for column in {column for _, column, _ in commas}:
        table[column] = table[column].map(
            lambda cell: cell.replace(",", ".") if _DECIMAL_COMMA.fullmatch(cell) else cell
        )
    return table


def _from_header(rows: Rows, wanted: Sequence[Sequence[str]]) -> Rows:
    for index, (_, cells) in enumerate(rows[:HEADER_WITHIN]):
        if any(set(columns) <= {cell.lower() for cell in cells} for columns in wanted):
            return rows[index:]
    return []


def _no_header(name: str, attempts: list[Rows], wanted: Sequence[Sequence[str]]) -> InputError:
    def lacking(columns: Sequence[str], cells: list[str]) -> list[str]:
        return [column for column in columns if column not in map(str.lower, cells)]

    rows = [cells for rows in attempts for _, cells in rows[:HEADER_WITHIN]] or [[]]
    columns, closest = min(
        product(wanted, rows), key=lambda pair: (len(lacking(*pair)), -len(pair[1]))
    )
    missing = next(iter(lacking(columns, closest)), "")
    near = suggestion(missing, closest).replace("Did you mean", "Is it misspelt as")
    return InputError(
        f"{name}: no column is named '{missing}'.{near} The first row must name the columns "
        f"{', or '.join(' and '.join(columns) for columns in wanted)}."
    )
