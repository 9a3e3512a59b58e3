"""The latest version of each S. cerevisiae matrix in JASPAR 2024 CORE, in JASPAR's format."""

import contextlib
import sqlite3
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path

from syntagma.datasets.records import write_lines

SOURCES: tuple[str, ...] = ("packages/pyjaspar-4.0.0-py3-none-any.whl",)
FILES = ("jaspar2024_yeast.jaspar",)
MATRICES = """
    SELECT ID, BASE_ID, MAX(VERSION), NAME FROM MATRIX JOIN MATRIX_SPECIES USING (ID)
    WHERE COLLECTION = 'CORE' AND TAX_ID IN (4932, 559292) GROUP BY BASE_ID ORDER BY BASE_ID
"""
COUNTS = "SELECT row, val FROM MATRIX_DATA WHERE ID = ? ORDER BY col"


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    lines = []
    with zipfile.ZipFile(sources[SOURCES[0]]) as wheel, tempfile.TemporaryDirectory() as scratch:
        path = wheel.extract("pyjaspar/data/JASPAR2024.sqlite", scratch)
        with contextlib.closing(sqlite3.connect(path)) as database:
            for key, accession, version, name in database.execute(MATRICES).fetchall():
                lines.append(f">{accession}.{version}\t{name}")
                cells = database.execute(COUNTS, (key,)).fetchall()
                for base in "ACGT":
                    counts = " ".join(f"{count:g}" for row, count in cells if row == base)
                    lines.append(f"{base} [ {counts} ]")
    write_lines(folder / FILES[0], lines)
