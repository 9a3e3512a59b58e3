"""Checking a config's mappings against the schemas, with messages that a user can act on."""

import json
import math
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import Any

import yaml
from jsonschema import Draft202012Validator
from jsonschema.exceptions import ValidationError, best_match

from syntagma.base.bundle import ROOT
from syntagma.base.errors import InputError, suggestion

Schema = dict[str, Any]
_FOLDER = ROOT / "workflow" / "schemas"
_TYPES = {
    "integer": "a whole number",
    "number": "a number",
    "string": "text",
    "boolean": "true or false",
    "array": "a list",
    "object": "a mapping of names to values",
    "null": "empty",
}
_BOUNDS = {
    "minimum": "at least",
    "maximum": "at most",
    "exclusiveMinimum": "above",
    "exclusiveMaximum": "below",
}


@cache
def load_schema(name: str) -> Schema:
    return yaml.safe_load((_FOLDER / f"{name}.yaml").read_text(encoding="utf-8"))


def method_names() -> list[str]:
    return sorted(path.stem for path in (_FOLDER / "methods").glob("*.yaml"))


@cache
def method_schema(method: str) -> Schema:
    """A method's settings, with those of the groups that it `extends`."""
    own = load_schema(f"methods/{method}")
    properties: Schema = {}
    for part in [*(load_schema(f"groups/{group}") for group in own.get("extends", [])), own]:
        for setting, rules in part.get("properties", {}).items():
            properties[setting] = properties.get(setting, {}) | rules
    return own | {"properties": properties}


def file_formats(schema: Schema) -> dict[str, str]:
    return {
        name: rules["format"] for name, rules in schema["properties"].items() if "format" in rules
    }


def checked(
    given: Mapping[str, Any], schema: Schema, place: str, neighbours: tuple[str, ...] = ()
) -> dict[str, Any]:
    """`given` with the defaults filled in, and None for what has neither.

    `neighbours` are keys that another schema takes from the same mapping, for suggestions.
    """
    properties = schema["properties"]
    for key in given:
        if key not in properties:
            hint = suggestion(str(key), [*properties, *neighbours])
            hint = hint or f" The keys are {', '.join(properties)}."
            raise InputError(f"{place}: unknown key '{key}'.{hint}")
    values = {k: _typed(value, properties[k]) for k, value in given.items() if value is not None}
    values = {k: rules["default"] for k, rules in properties.items() if "default" in rules} | values
    if error := best_match(Draft202012Validator(schema).iter_errors(values)):
        raise InputError(f"{place}: {_explain(error)}")
    try:
        return json.loads(json.dumps(dict.fromkeys(properties) | values, allow_nan=False))
    except (TypeError, ValueError):
        raise InputError(
            f"{place}: a value is a date, or not finite. Put text in quotes."
        ) from None


def _typed(value: Any, rules: Schema) -> Any:
    """Undo YAML's and spreadsheets' guesses: 1e-3 is a number, and a cell is always text."""
    kinds = rules.get("type", ())
    kinds = [kinds] if isinstance(kinds, str) else kinds
    if isinstance(value, list):
        return [_typed(item, rules.get("items", {})) for item in value]
    if isinstance(value, str) and "string" not in kinds:
        if "boolean" in kinds:
            return {"true": True, "yes": True, "false": False, "no": False}.get(
                value.lower(), value
            )
        with suppress(ValueError):
            if {"integer", "number"} & set(kinds) and math.isfinite(float(value)):
                value = float(value)
    if isinstance(value, float) and "integer" in kinds and value.is_integer():
        return int(value)
    return value


def _explain(error: ValidationError) -> str:
    key = ".".join(map(str, error.absolute_path))
    rule: Any = error.validator_value
    if error.validator == "required":
        missing = next(name for name in rule if name not in error.instance)
        schema: Any = error.schema
        return f"'{missing}' is missing. Add it: {schema['properties'][missing]['description']}"
    if error.validator == "enum":
        choices = list(map(str, rule))
        hint = suggestion(str(error.instance), choices)
        return f"{key} cannot be '{error.instance}'.{hint} The choices are {', '.join(choices)}."
    if error.validator == "type":
        wanted = " or ".join(_TYPES[kind] for kind in ([rule] if isinstance(rule, str) else rule))
    elif error.validator in _BOUNDS:
        wanted = f"{_BOUNDS[str(error.validator)]} {rule}"
    elif error.validator in ("minItems", "minProperties"):
        return f"{key} needs at least {rule} entry. Add one, or remove the key."
    elif error.validator in ("not", "pattern"):
        return f"{key} cannot be {error.instance!r}. Choose another value."
    else:
        return f"{key or 'the settings'}: {error.message}."
    return f"{key} must be {wanted}, not {error.instance!r}."
