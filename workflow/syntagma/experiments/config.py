"""From the experiments as a config writes them to experiments with every variant spelt out."""

from collections.abc import Iterator, Mapping
from fnmatch import fnmatchcase
from itertools import product
from typing import Any

from syntagma import datasets
from syntagma.base.errors import InputError, suggestion
from syntagma.base.files import missing_file
from syntagma.experiments.layout import Layout, dataset_of
from syntagma.experiments.samples import read_samples
from syntagma.experiments.schema import (
    checked,
    file_formats,
    load_schema,
    method_names,
    method_schema,
)
from syntagma.experiments.variant import DEFAULT, Experiment, Variant

Settings = dict[str, Any]


def experiments_of(config: Settings, source: str) -> list[Experiment]:
    """The chosen experiments of a config whose top level has been checked."""
    named = config["experiments"]
    only = config["only"]
    patterns = ["*"] if only is None else only if isinstance(only, list) else str(only).split(",")
    for pattern in patterns:
        if not any(_chosen(name, [pattern]) for name in named):
            hint = suggestion(pattern, named) or f" The names are {', '.join(named)}."
            raise InputError(f"{source}: 'only' names '{pattern}', which is no experiment.{hint}")
    return [
        experiment
        for name, written in named.items()
        if _chosen(name, patterns)
        for experiment in _expand(name, written, config, f"{source}, experiment '{name}'")
    ]


def _chosen(name: str, patterns: list[str]) -> bool:
    return any(name == pattern or fnmatchcase(name, pattern) for pattern in patterns)


def _expand(name: str, written: Settings, config: Settings, place: str) -> Iterator[Experiment]:
    schema = load_schema("experiment.schema")
    own = checked({k: v for k, v in written.items() if k in schema["properties"]}, schema, place)
    shared = {k: v for k, v in written.items() if k not in schema["properties"]}
    shared |= {"method": own["method"], "sweep": own["sweep"]}
    shared["seed"] = config["seed"] if own["seed"] is None else own["seed"]
    rows: dict[str, Mapping[str, Any]] = {name: {}}
    if own["samples"]:
        method = method_schema(_method(own["method"], place))
        samples = read_samples(own["samples"], method["properties"], file_formats(method))
        rows = {f"{name}-{sample}": row for sample, row in samples.items()}
    for full_name, row in rows.items():
        where = f"{place}, sample '{full_name.removeprefix(name + '-')}'" if row else place
        variants = tuple(_variants(shared | dict(row), own["variants"], config, where))
        question = own["question"] or method_schema(variants[0].method)["question"]
        yield Experiment(full_name, variants, question, own["note"] or "", own["published"] or {})


def _method(name: Any, place: str) -> str:
    if name not in method_names():
        raise InputError(
            f"{place}: unknown method '{name}'.{suggestion(str(name), method_names())} "
            f"The methods are {', '.join(method_names())}."
        )
    return name


def _variants(
    shared: Settings, named: Mapping[str, Settings | None] | None, config: Settings, place: str
) -> Iterator[Variant]:
    for series, overrides in (named or {DEFAULT: {}}).items():
        where = f"{place}, variant '{series}'" if named else place
        settings = shared | (overrides or {})
        sweep = {"sweep": settings.pop("sweep")}
        sweep = checked(sweep, load_schema("experiment.schema"), where)["sweep"] or {}
        for values in product(*sweep.values()):
            swept = dict(zip(sweep, values))
            words = [series] * bool(named) + [f"{key}={value}" for key, value in swept.items()]
            naming = {"name": ", ".join(words) or DEFAULT, "series": series, "swept": swept}
            yield _variant(settings | swept, config, where, naming)


def _variant(settings: Settings, config: Settings, place: str, naming: Settings) -> Variant:
    common = load_schema("experiment.schema")
    method = _method(settings.pop("method"), place)
    seed = checked({"seed": settings.pop("seed")}, common, place)["seed"]
    schema = method_schema(method)
    if isinstance(name := settings.get("corpus"), str) and name in config["corpora"]:
        entry = config["corpora"][name]
        del settings["corpus"]
        settings = ({"corpus": entry} if isinstance(entry, str) else entry) | settings
    values = checked(settings, schema, f"{place} ({method})", tuple(common["properties"]))
    variant = Variant(method, values, file_formats(schema), seed or 0, config["results"], **naming)
    for setting, _, reference in variant.references():
        try:
            _check_reference(reference, variant.formats[setting], Layout(variant.results))
        except InputError as error:
            raise InputError(f"{place}, {setting}: {error}") from None
    return variant


def _check_reference(reference: str, file_format: str, layout: Layout) -> None:
    dataset = dataset_of(reference)
    if dataset is None:
        path = layout.locate(reference, file_format)
        if not path.is_file():
            raise missing_file(path)
    elif dataset not in datasets.NAMES:
        hint = suggestion(dataset, datasets.NAMES)
        raise InputError(f"there is no data set '{dataset}'.{hint} docs/data.md lists them.")
    else:
        files = datasets.recipe(dataset).FILES
        if (name := reference.partition("/")[2]) not in files:
            hint = suggestion(name, files) or f" It has {', '.join(files)}."
            raise InputError(f"the data set '{dataset}' has no file '{name}'.{hint}")
