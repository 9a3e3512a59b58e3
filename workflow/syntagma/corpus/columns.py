"""A corpus that is one column of a table: CSV, TSV, a workbook or JSON Lines."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import dropwhile
from typing import NamedTuple

from syntagma.base import cells
from syntagma.base.cells import Rows
from syntagma.base.errors import InputError, advice, note, some, suggestion, warn
from syntagma.corpus.pair_files import checked_partners, is_structure
from syntagma.corpus.records import Contents, Reading, Record
from syntagma.corpus.residues import bare_kind

_SEQUENCE = re.compile(r"(?:\w+[ _])?(?:seq|sequences?)|dna|rna|protein|peptide")
_TEXT = re.compile(
    r"(?:\w+[ _])?(?:text|sentences?\d?|utterances?)|content|tokens|words|gloss|good"
)
_ID = re.compile(r"#?(?:\w+[ _.])?(?:id|idx|name|accession)|entry|header|no\.?|gene")
_OTHER = re.compile(r"label|class|speaker|score|count|source|split|length|date|type|structure")
_STRUCTURE = re.compile(r"(?:secondary[ _])?structure|dot[ _-]?bracket|ss")
_MISSING = ("NA", "N/A", "#N/A", "NaN", "nan", "NULL")  # as R, Excel, pandas and SQL write it
_SAMPLE = 200  # lines, by which a table is recognised
_MOST_TITLES = 5


class _Columns(NamedTuple):
    """A table with no header has its columns' numbers as `names`."""

    names: list[str]
    body: Rows

    def column(self, index: int) -> list[str]:
        return [row[index] if index < len(row) else "" for _, row in self.body]

    def named(self, pattern: re.Pattern[str]) -> list[int]:
        return [index for index, name in enumerate(self.names) if pattern.fullmatch(name.lower())]


def is_json(head: str, reading: Reading) -> bool:
    """Whether it holds records of text. Other JSON may be the very language to learn."""
    if not cells.starts_with_object(head):
        return False
    keys = [key.lower() for key in re.findall(r'"(\w+)"\s*:\s*["\[]', head[:10_000])]
    has_text = any(_SEQUENCE.fullmatch(key) or _TEXT.fullmatch(key) for key in keys)
    return bool(has_text or reading.column or re.search(r':\s*"[^"\n]*(?:\w \w|\w{8})', head))


def read_json(text: str, reading: Reading) -> Contents:
    (_, names), *body = cells.json_rows(text, reading.source)
    if len(body) == 1 and "\n" in text.strip():
        raise InputError(
            f"{reading.source} is one JSON object, not a table. Write one object on each line."
            + advice("To read its lines as they are", "tokens", "words")
        )
    return _contents(_Columns(names, body), reading)


def read_workbook(data: bytes, reading: Reading) -> Contents:
    """The first sheet that has the wanted column or a usual one, or else the first of all."""
    sheets = cells.workbook_sheets(data, reading.source)
    headed = filter(None, (_under_known_header(rows, reading) for rows in sheets))
    return _contents(next(headed, None) or _under_any_header(sheets[0]), reading)


def is_table(head: str, reading: Reading) -> bool:
    return _delimiter(head, reading) is not None


def read_delimited(text: str, reading: Reading) -> Contents:
    delimiter = _delimiter(text, reading)
    if delimiter is None:  # A column was asked for, so it is a table whatever it looks like.
        sample = _first_lines(text)
        delimiter = max(cells.DELIMITERS, key=lambda d: _width(cells.delimited_rows(sample, d)))
    rows = cells.delimited_rows(text, delimiter)
    return _contents(_under_known_header(rows, reading) or _under_any_header(rows), reading)


def _first_lines(text: str) -> str:
    return "\n".join(text.split("\n", _SAMPLE)[:_SAMPLE])


def _width(rows: Rows) -> int:
    """The usual number of cells."""
    counts = Counter(len(row) for _, row in rows)
    return max(counts, key=lambda width: (counts[width], width), default=0)


def _delimiter(text: str, reading: Reading) -> str | None:
    """What separates the columns, if there is good evidence that this is a table."""
    sample = _first_lines(text)
    attempts = {d: cells.delimited_rows(sample, d) for d in cells.DELIMITERS if d in sample}
    for delimiter, rows in attempts.items():
        table = _under_known_header(rows, reading)
        if table and _is_headed_table(table, _is_punctuation(delimiter, sample), reading):
            return delimiter
    for delimiter, rows in attempts.items():
        if not _is_punctuation(delimiter, sample) and _is_bare_table(rows, delimiter):
            return delimiter
    first, *rest = [line.strip() for line in sample.strip().split("\n") if line.strip()] or [""]
    if re.fullmatch(r'"?(?:text|sentences?|utterances?|seq|sequences?)"?', first.lower()):
        return "\t" if _is_content(rest) else None  # A table of one column.
    return " " if _are_named_sequences(cells.delimited_rows(sample, " ")) else None


def _are_named_sequences(rows: Rows) -> bool:
    """Whether each row is a name and then a sequence."""
    if not rows or any(len(row) != 2 for _, row in rows):
        return False
    names, sequences = zip(*(row for _, row in rows))
    return not bare_kind(names) and bool(bare_kind(sequences))


def _is_punctuation(delimiter: str, sample: str) -> bool:
    """Whether a space usually follows it, as in prose."""
    return delimiter != "\t" and 2 * sample.count(delimiter + " ") > len(sample.strip().split("\n"))


def _under_known_header(rows: Rows, reading: Reading) -> _Columns | None:
    """The table under the first row that names the wanted column, or a usual one."""
    wanted = (reading.column or "").lower()
    for index, (_, row) in enumerate(rows[: cells.HEADER_WITHIN]):
        table = _Columns(row, rows[index + 1 :])
        if wanted and not wanted.isdigit() and wanted in map(str.lower, row):
            return table
        is_title = not any(row[1:]) and all(any(below[1:]) for _, below in table.body)
        is_known = table.named(_SEQUENCE) or table.named(_TEXT)
        if is_known and not is_title and not any(len(name.split()) > 1 for name in row if index):
            return table
        if is_known and len(table.named(_ID) + table.named(_OTHER)) > 0:
            return table
    return None


def _is_comment(numbered_row: tuple[int, list[str]]) -> bool:
    _, row = numbered_row
    return len(row) == 1 and row[0].startswith("#")


def _under_any_header(rows: Rows) -> _Columns:
    """The first full row is a header if it is unlike those below. Otherwise there is none."""
    rows = list(dropwhile(_is_comment, rows))
    full = min(2, _width([(line, list(filter(None, row))) for line, row in rows]))
    start = next((i for i, (_, row) in enumerate(rows) if sum(map(bool, row)) >= full), 0)
    if start <= _MOST_TITLES and len(rows) > start + 1:
        (_, names), *body = rows[start:]
        table = _Columns(names, body)
        columns = [table.column(index)[:_SAMPLE] for index in range(len(table.names))]
        are_names = all(
            name not in column and not re.fullmatch(r"\S*\d", name)
            for name, column in zip(table.names, columns)
            if name
        )
        is_unlike = any(
            (_is_content(column) and not _is_content([name])) or all(map(str.isdigit, column))
            for name, column in zip(table.names, columns)
        )
        if are_names and is_unlike and full > 1:
            return table
        if any(map(bare_kind, columns)):
            rows = rows[start:]  # Whatever stands above sequences is a title.
    return _Columns([str(number + 1) for number in range(_width(rows))], rows)


def _is_headed_table(table: _Columns, is_punctuated: bool, reading: Reading) -> bool:
    widths = [len(row) for _, row in table.body]
    if len(table.names) < 2 or 2 * widths.count(len(table.names)) < len(widths):
        return False
    if not widths and is_punctuated:
        return False
    if reading.column or table.named(_ID) or table.named(_OTHER):
        return all(len(name.split()) <= 5 for name in table.names)
    known = table.named(_SEQUENCE) + table.named(_TEXT)
    return not is_punctuated and any(_is_content(table.column(index)) for index in known)


def _is_bare_table(rows: Rows, delimiter: str) -> bool:
    """Even rows, with sequences, or with text beside a column of ids or labels."""
    table = _under_any_header(rows)
    columns = [table.column(index) for index in range(len(table.names))]
    columns = [column for column in columns if 5 * column.count("") < len(column)]
    uneven = sum(len(row) != len(table.names) for _, row in table.body)
    if len(columns) < 2 or uneven > len(table.body) // 10:
        return False
    sequences = sum(bool(bare_kind(column)) for column in columns)
    texts = [column for column in columns if _is_content(column)]
    if sequences or len(table.body) < 2:
        return 0 < sequences < len(columns)
    if delimiter == "\t" and (len(texts) > 1 or (texts and table.names[0] != "1")):
        return True
    is_in_numbers = delimiter == "," and all(text[:1].isdigit() for c in texts for text in c)
    return bool(texts) and not is_in_numbers and any(map(_is_key, columns))


def _is_content(column: Sequence[str]) -> bool:
    """Whether most cells hold several words, an unspaced script or a sequence."""
    filled = list(filter(None, column))
    texts = sum(
        bool(re.search(r"\S\s+\S|[\u0e00-\u0eff\u3040-\u9fff]{3}", cell)) for cell in filled
    )
    return 2 * texts > len(filled) or bool(bare_kind(filled))


def _is_key(column: Sequence[str]) -> bool:
    """Whether it holds numbered ids, or a few labels that recur."""
    if not all(re.fullmatch(r"[\w.:/|#@+-]+", cell) for cell in column):
        return False
    are_labels = len(column) >= 4 and 2 * len(set(column)) <= len(column)
    return are_labels or all(re.search(r"\d", cell) for cell in column)


def _chosen(table: _Columns, reading: Reading) -> int:
    """The column that was asked for, or else the likeliest to hold the corpus."""
    names = [name.lower() for name in table.names]
    if reading.column:
        numbers = {str(index + 1): index for index in range(len(names))}
        wanted = reading.column.lower()
        if wanted not in names and wanted not in numbers:
            raise InputError(
                f"{reading.source} has no column '{reading.column}'."
                f"{suggestion(wanted, table.names)} Its columns are {some(table.names, 12)}."
            )
        return names.index(wanted) if wanted in names else numbers[wanted]
    known = table.named(_SEQUENCE) + table.named(_TEXT)

    def promise(index: int) -> tuple[bool, bool, bool, int]:
        """A usual name counts most, then sequences, then text, then the number of letters."""
        column = table.column(index)[:_SAMPLE]
        letters = sum(map(str.isalpha, "".join(column)))
        is_named = index in known and not "".join(column).isdigit()
        return is_named, bool(bare_kind(column)), _is_content(column), letters

    return max(range(len(names)), key=promise)


def _contents(table: _Columns, reading: Reading) -> Contents:
    width, source = len(table.names), reading.source
    if not width:
        raise InputError(f"{source} has no columns. Write one sentence on each line.")
    fitted = [(line, cells.fitted((line, row), width, source)) for line, row in table.body]
    table = table._replace(body=fitted)
    index = _chosen(table, reading)
    name, texts = table.names[index], table.column(index)
    known = [text for text in texts if text and text not in _MISSING]
    is_declared = index in table.named(_SEQUENCE)
    are_sequences = bool(bare_kind(known, shortest=1) if is_declared else bare_kind(known))
    if are_sequences:
        texts = ["" if text in _MISSING else text for text in texts]
    if not any(texts):
        raise InputError(f"{source}: the column '{name}' is empty. Fill it in, or choose another.")
    if not reading.column:
        note(
            f"{source} is a table, so its column '{name}' is read."
            + advice("For another", "column", "NAME")
            + advice("If it is plain text", "tokens", "words")
        )
    if empty := [str(line) for (line, _), text in zip(table.body, texts) if not text]:
        warn(f"{source}: '{name}' is empty on the lines {some(empty)}, which are skipped.")
    records = [Record(key, "", text) for key, text in zip(_ids(table, index), texts)]
    are_residues = are_sequences and reading.tokens == "auto"
    if are_residues or reading.tokens == "nucleotides":
        records = _with_pairs(records, table, source)
    records = [record for record in records if record.text]
    return Contents(records, "residues" if are_residues else "cells")


def _with_pairs(records: list[Record], table: _Columns, source: str) -> list[Record]:
    """Each row's record, with the base pairs in its cell of a column of structures."""
    if not (named := table.named(_STRUCTURE)):
        return records
    paired = []
    for record, (line, _), cell in zip(records, table.body, table.column(named[0])):
        marks = cell.partition(" ")[0]  # An energy may follow.
        bases, partners = "".join(record.text.split()), None
        if bases and is_structure(marks):
            partners = checked_partners(marks, bases, f"{source}, line {line}")
        paired.append(record._replace(partners=partners))
    return paired


def _ids(table: _Columns, chosen: int) -> list[str]:
    """From a column named for them, or the first, if it tells the rows apart; or line numbers."""
    beside = [1] if table.names == ["1", "2"] and _is_key(table.column(1)) else []
    for index in (*table.named(_ID), 0, *beside):
        column = table.column(index)
        is_usable = all(len(cell.split()) == 1 for cell in column)
        if index != chosen and is_usable and len(set(column)) == len(column):
            return column
    return [str(line) for line, _ in table.body]
