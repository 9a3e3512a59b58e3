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
from syntagma.experiments.config_file import Unquoted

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
_TRUTHS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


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


@cache
def settings_for(method: str, rule: str) -> frozenset[str]:
    """The settings that a training rule sees: all but those that are `only_for` another rule."""
    properties = method_schema(method)["properties"]
    return frozenset(name for name in properties if properties[name].get("only_for", rule) == rule)


def file_formats(schema: Schema) -> dict[str, str]:
    return {
        name: rules["format"] for name, rules in schema["properties"].items() if "format" in rules
    }


def numeric_settings(schema: Schema) -> list[str]:
    properties = schema["properties"]
    return [name for name in properties if properties[name].get("type") in ("number", "integer")]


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
        json.dumps(values, allow_nan=False)
    except (TypeError, ValueError):
        raise InputError(
            f"{place}: a value is a date, or not finite. Put text in quotes."
        ) from None
    return dict.fromkeys(properties) | values


def _typed(value: Any, rules: Schema) -> Any:
    """The value as the kind that the rules ask for, whatever YAML or a spreadsheet took it for.

    Where they ask for no kind it stays as it is, for the schema that it meets later.
    """
    kinds = rules.get("type", "string" if "enum" in rules else ())
    kinds = {kinds} if isinstance(kinds, str) else set(kinds)
    if isinstance(value, list | tuple):
        return [_typed(item, rules.get("items", {})) for item in value]
    if isinstance(value, Mapping):
        inner = rules.get("additionalProperties", {})
        return {key: _typed(item, inner) for key, item in value.items()}
    if isinstance(value, Unquoted) and kinds:
        value = str(value) if "string" in kinds else value.guess
    if isinstance(value, str) and "string" not in kinds:
        if "boolean" in kinds:
            return _TRUTHS.get(value.lower(), value)
        if kinds & {"integer", "number"}:
            value = _number(value)
    if isinstance(value, float) and "integer" in kinds and value.is_integer():
        return int(value)
    return value


def _number(text: str) -> float | str:
    with suppress(ValueError):
        if math.isfinite(number := float(text)):
            return number
    return text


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
