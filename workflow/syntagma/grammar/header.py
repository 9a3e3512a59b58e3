"""The comment lines that carry what NLTK's format has no place for."""

import json
import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from syntagma.base.errors import InputError

FORMAT_VERSION = 1
_VERSION = re.compile(r"#\s*syntagma grammar format (\d+)")
_FIELD = re.compile(r"#:\s*(background|unknown|stand-ins|extras|labels|ties)\s+(.*)")


def header_lines(fields: Mapping[str, Any]) -> Iterator[str]:
    yield f"# syntagma grammar format {FORMAT_VERSION}"
    for name, value in fields.items():
        if value:
            yield f"#: {name} {json.dumps(value, ensure_ascii=False)}"


def read_comment(line: str, place: str) -> dict[str, Any]:
    """The field that a comment line sets, if it sets one."""
    if (version := _VERSION.match(line)) and int(version[1][:9]) > FORMAT_VERSION:
        raise InputError(
            f"{place}: this file has format {version[1]}, and this version of Syntagma reads up "
            f"to {FORMAT_VERSION}. Upgrade Syntagma."
        )
    if not (field := _FIELD.match(line)):
        return {}
    try:
        value = json.loads(field[2])
    except (ValueError, RecursionError):
        value = None
    if not _well_formed(field[1], value):
        raise InputError(f"{place}: the '{field[1]}' line is damaged. Restore it or delete it.")
    return {field[1]: value}


def _well_formed(name: str, value: Any) -> bool:
    if name == "unknown":
        return isinstance(value, str)
    if not isinstance(value, dict):
        return False
    if name == "ties":
        lists = value.values()
        return all(isinstance(v, list) and v and all(isinstance(f, str) for f in v) for v in lists)
    if name == "background":
        return all(isinstance(p, int | float) and 0 <= p < math.inf for p in value.values())
    return name == "extras" or all(isinstance(word, str) for word in value.values())
