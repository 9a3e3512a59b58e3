"""Reading a config as its author wrote it, where Snakemake's own reading would change it."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from syntagma.base.errors import InputError
from syntagma.base.files import PathLike, is_stream, read_text, writing

_COPIES = Path(".snakemake", "utf-8")
_GUESSED = ("bool", "int", "float", "timestamp", "value")


class Unquoted(str):
    """A word such as 007, no or 1.10. Its setting decides between this text and YAML's `guess`."""

    guess: Any


class _ConfigLoader(yaml.SafeLoader):
    """Keys are always text, and none may be repeated."""

    def construct_unquoted(self, node: Any) -> Unquoted:
        word = Unquoted(node.value)
        word.guess = node.value
        with suppress(KeyError, ValueError):
            constructors = yaml.SafeLoader.yaml_constructors
            if isinstance(guess := constructors[node.tag](self, node), int | float):
                word.guess = guess
        return word

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        node = super().compose_mapping_node(anchor)
        lines: dict[str, int] = {}
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode) and key.tag != "tag:yaml.org,2002:merge":
                key.tag, line = "tag:yaml.org,2002:str", key.start_mark.line + 1
                if key.value in lines:
                    raise InputError(
                        f"lines {lines[key.value]} and {line}: '{key.value}' is given twice. "
                        "Rename or remove one."
                    )
                lines[key.value] = line
        return node


for _kind in _GUESSED:
    _ConfigLoader.add_constructor(f"tag:yaml.org,2002:{_kind}", _ConfigLoader.construct_unquoted)


def read_config(path: PathLike) -> dict[str, Any]:
    name, text = shown_name(path), read_text(path)
    try:
        config = yaml.load(_without_tabs_if_json(text), _ConfigLoader)
    except InputError as error:
        raise InputError(f"{name}, {error}") from None
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        raise InputError(
            f"{name}{f', line {mark.line + 1}' if mark else ''}: this is not YAML "
            f"({getattr(error, 'problem', error)}). Indent with spaces, and put quotes around "
            "text that holds a colon or starts with a bracket."
        ) from None
    if not isinstance(config, dict):
        raise InputError(f"{name} has no keys. Begin it with a line such as 'experiments:'.")
    return _joined_surrogates(config) if "\\ud" in text.lower() else config


def _without_tabs_if_json(text: str) -> str:
    """JSON is YAML, but for the tabs that may indent it."""
    try:
        json.loads(text)
    except ValueError:
        return text
    return text.replace("\t", " ")


def _joined_surrogates(value: Any) -> Any:
    """JSON writes an emoji as two escapes, which YAML reads as two characters."""
    if isinstance(value, dict):
        return {_joined_surrogates(key): _joined_surrogates(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_joined_surrogates(item) for item in value]
    if type(value) is str:
        return value.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return value


def as_written(
    config: Mapping[str, Any], files: Sequence[PathLike], overrides: Mapping[str, Any]
) -> Mapping[str, Any]:
    """The files read afresh and merged in order, or else `config` itself with its keys as text."""
    written = [] if any(map(is_stream, files)) else [read_config(path) for path in files]
    if not written or any(part.get("__use_yte__") for part in written):  # Snakemake's templates
        return _merged({}, config)
    merged: dict[str, Any] = {}
    for part in (*written, overrides):
        merged = _merged(merged, part)
    return merged


def _merged(earlier: Any, later: Any) -> Any:
    if not isinstance(later, Mapping):
        return later
    merged = dict(earlier) if isinstance(earlier, Mapping) else {}
    return merged | {str(key): _merged(merged.get(str(key)), item) for key, item in later.items()}


def readable_by_snakemake(path: Path) -> Path:
    """The config itself, once it is checked, or a copy if it is anything but plain UTF-8."""
    if is_stream(path):  # It can be read only once.
        return path
    read_config(path)
    with suppress(ValueError, yaml.YAMLError):
        yaml.compose(_without_tabs_if_json(path.read_bytes().decode()))
        return path
    copy = _COPIES.joinpath(*path.resolve().parts[1:]).absolute()
    with writing(copy) as stream:
        stream.write(read_text(path))
    return copy


def shown_name(path: PathLike) -> str:
    """For a copy made by `readable_by_snakemake`, the name of the user's own file."""
    return str(path).rpartition(str(_COPIES))[2]
