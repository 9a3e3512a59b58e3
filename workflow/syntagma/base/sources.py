"""Which of the package's source files a module depends on."""

import re
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
_IMPORT = re.compile(
    r"^\s*(?:from (syntagma[\w.]*) import (\([^)]*\)|.*)|import (syntagma\.[\w.]+))", re.M
)


def _file(module: str) -> Path | None:
    stem = _PACKAGE.joinpath(*module.split(".")[1:])
    if module == "syntagma":
        return None
    return next((p for p in (stem.with_suffix(".py"), stem / "__init__.py") if p.is_file()), None)


@cache
def _imports(path: Path) -> frozenset[Path]:
    found = set()
    for module, names, plain in _IMPORT.findall(path.read_text(encoding="utf-8")):
        for name in re.findall(r"\w+", names) or [""]:
            found.add(_file(plain) if plain else _file(f"{module}.{name}") or _file(module))
    return frozenset(path for path in found if path)


def closure(*modules: str) -> list[Path]:
    """The modules' files, and all that they import from the package, directly or not."""
    seen = {path for module in modules if (path := _file(module))}
    frontier = set(seen)
    while frontier:
        frontier = {imported for path in frontier for imported in _imports(path)} - seen
        seen |= frontier
    return sorted(seen)
