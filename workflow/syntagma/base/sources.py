"""Which of the package's source files a file depends on."""

import ast
from collections.abc import Callable, Iterator
from functools import cache
from itertools import takewhile
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent


@cache
def module_file(module: str) -> Path | None:
    """None for a name that is no module beneath the package."""
    package, *parts = module.split(".")
    if package != "syntagma" or not parts:
        return None
    stem = _PACKAGE.joinpath(*parts)
    return next((p for p in (stem.with_suffix(".py"), stem / "__init__.py") if p.is_file()), None)


@cache
def syntax_tree(path: Path) -> ast.Module:
    return ast.parse(path.read_bytes())


@cache
def opening_tree(path: Path) -> ast.Module:
    """Of the lines above the first definition, which is quick enough for every start-up."""
    lines = path.read_bytes().splitlines(keepends=True)
    opening = takewhile(lambda line: not line.startswith((b"def ", b"class ", b"@")), lines)
    try:
        return ast.parse(b"".join(opening))
    except SyntaxError:  # The cut fell inside a string.
        return syntax_tree(path)


def _imports(node: ast.AST) -> Iterator[Path | None]:
    if isinstance(node, ast.Import):
        yield from (module_file(alias.name) for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        for alias in node.names:
            yield module_file(f"{node.module}.{alias.name}") or module_file(str(node.module))
    elif not isinstance(node, ast.expr):
        for child in ast.iter_child_nodes(node):
            yield from _imports(child)


@cache
def _imported(path: Path, tree: Callable[[Path], ast.Module]) -> frozenset[Path]:
    return frozenset(filter(None, _imports(tree(path))))


def closure(*files: Path, tree: Callable[[Path], ast.Module] = syntax_tree) -> list[Path]:
    """The files, and all that they import from the package, directly or not."""
    seen, frontier = set(files), set(files)
    while frontier:
        frontier = {imported for path in frontier for imported in _imported(path, tree)} - seen
        seen |= frontier
    return sorted(seen)
