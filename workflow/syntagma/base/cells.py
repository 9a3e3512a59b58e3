"""The cells of a table, as text: from delimited lines, a workbook, or JSON."""

import csv
import datetime
import io
import json
import warnings
from typing import Any

from syntagma.base.decoding import composed, decode
from syntagma.base.errors import InputError

Rows = list[tuple[int, list[str]]]  # Each row that is not empty, with its line number.
DELIMITERS = "\t,;"
HEADER_WITHIN = 20  # rows, since a title and notes may stand above it
_LONGEST_CELL = 2**31 - 1


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and b"xl/workbook" in data


def possible_rows(data: bytes, name: str) -> list[Rows]:
    """The ways to read a file as a table: one a sheet, or one a delimiter, or as JSON."""
    if is_workbook(data):
        return workbook_sheets(data, name)
    text = decode(data, name)
    if starts_with_object(text):
        return [json_rows(text, name)]
    return [delimited_rows(text, delimiter) for delimiter in DELIMITERS]


def delimited_rows(text: str, delimiter: str) -> Rows:
    def split(**dialect: Any) -> Rows:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, **dialect)
        rows = ((reader.line_num, [cell.strip() for cell in cells]) for cells in reader)
        return [(line, cells) for line, cells in rows if any(cells)]

    csv.field_size_limit(_LONGEST_CELL)
    try:
        return split(strict=True, skipinitialspace=True)
    except csv.Error:  # A typed table, in which a quote is just a character.
        return split(quoting=csv.QUOTE_NONE)


def fitted(row: tuple[int, list[str]], width: int, name: str) -> list[str]:
    """A row's cells, one for each column."""
    line, cells = row
    if any(cells[width:]):
        raise InputError(
            f"{name}, line {line}: {len(cells)} cells under {width} columns. "
            "Put double quotes around a cell that holds the separator."
        )
    return (cells + [""] * width)[:width]


def workbook_sheets(data: bytes, name: str) -> list[Rows]:
    """The visible sheets that are not empty. A formula gives its saved value."""
    import openpyxl

    sheets = []
    try:
        with warnings.catch_warnings(action="ignore"):  # They concern styles.
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # Some programs state too few rows.
                rows = [(n, list(map(_text, row))) for n, row in enumerate(sheet.values, 1)]
                rows = [(line, cells) for line, cells in rows if any(cells)]
                if rows and sheet.sheet_state == "visible":
                    sheets.append(rows)
    except Exception:  # openpyxl passes on the errors of zip files and of XML, and its own.
        raise InputError(
            f"{name} is a truncated or damaged workbook. Save it again, as xlsx or CSV."
        ) from None
    if not sheets:
        raise InputError(f"{name} is empty. Check that it was saved with its rows.")
    return sheets


def starts_with_object(text: str) -> bool:
    """Whether it is JSON Lines, or one JSON list of objects."""
    text = text.lstrip()
    start = text[1:].lstrip() if text.startswith("[") else text
    try:
        return start.startswith("{") and bool(json.JSONDecoder().raw_decode(start)[0])
    except (ValueError, RecursionError):
        return False


def json_rows(text: str, name: str) -> Rows:
    """A header of all the keys, at line 0, and a row an object."""
    decoder = json.JSONDecoder(parse_int=str, parse_float=str)
    objects: list[tuple[int, dict[str, Any]]] = []
    position, line = 0, 1
    while (start := _next_value(text, position)) < len(text):
        line += text.count("\n", position, start)
        try:
            value, position = decoder.raw_decode(text, start)
        except (ValueError, RecursionError):
            value = None
        if not isinstance(value, dict):
            raise InputError(
                f"{name}, line {line}: this is not a JSON object, so the file may be truncated. "
                "Write one whole object on each line."
            )
        objects.append((line, value))
        line += text.count("\n", start, position)
    keys = list(dict.fromkeys(key for _, value in objects for key in value))
    rows = [(line, [_text(value.get(key)) for key in keys]) for line, value in objects]
    return [(0, list(map(_text, keys))), *rows]


def _next_value(text: str, position: int) -> int:
    while position < len(text) and (text[position].isspace() or text[position] in "[,]"):
        position += 1
    return position


def _text(value: object) -> str:
    """As a spreadsheet shows it. A list of words is a sentence."""
    if isinstance(value, list):
        value = " ".join(word for word in value if isinstance(word, str))
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return str(value.date())
    return (
        ""
        if value is None or isinstance(value, dict)
        else composed(str(value).encode(errors="replace").decode()).strip()
    )
