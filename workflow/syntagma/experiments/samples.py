"""Sample sheets: a row for each corpus, and a column for any setting that differs among them."""

from syntagma.base.errors import InputError, suggestion, warn
from syntagma.base.tables import decimal_points, read_table
from syntagma.experiments.layout import expanded
from syntagma.experiments.schema import Schema, file_formats, numeric_settings


def read_samples(sheet: str, schema: Schema) -> dict[str, dict[str, str]]:
    """Each sample's non-empty cells. A file is looked for here, and then beside the sheet."""
    settings, files = schema["properties"], file_formats(schema)
    table = read_table(expanded(sheet), required=("sample", "corpus"))
    table = decimal_points(table, numeric_settings(schema), sheet)
    for column in table.columns.difference(["sample", *settings]):
        hint = suggestion(column, settings)
        warn(f"{sheet}: the column '{column}' is not a setting, so it is ignored.{hint}")
    samples: dict[str, dict[str, str]] = {}
    for line, row in table.iterrows():
        if not row["sample"] or not row["corpus"]:
            raise InputError(f"{sheet}, line {line}: 'sample' or 'corpus' is empty. Fill in both.")
        if row["sample"] in samples:
            raise InputError(
                f"{sheet}, line {line}: '{row['sample']}' is listed twice. Rename one."
            )
        samples[row["sample"]] = {
            column: _beside(sheet, cell) if column in files else cell
            for column, cell in row.items()
            if cell and column in settings
        }
    if not samples:
        raise InputError(f"{sheet} lists no samples. Add a row under the header.")
    return samples


def _beside(sheet: str, cell: str) -> str:
    neighbour = expanded(sheet).parent / cell
    return str(neighbour) if neighbour.is_file() and not expanded(cell).is_file() else cell
