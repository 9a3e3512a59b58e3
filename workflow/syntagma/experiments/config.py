"""From the experiments as a config writes them to experiments with every variant spelt out."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from fnmatch import fnmatchcase
from itertools import product
from typing import Any

from syntagma import datasets
from syntagma.base.errors import InputError, suggestion
from syntagma.base.files import missing_file
from syntagma.experiments.layout import ResultsLayout, dataset_of
from syntagma.experiments.samples import read_samples
from syntagma.experiments.schema import (
    checked,
    file_formats,
    load_schema,
    method_names,
    method_schema,
)
from syntagma.experiments.variant import DEFAULT, Experiment, Variant

Written = dict[str, Any]  # A mapping of the config.


def experiments_of(config: Written, source: str) -> list[Experiment]:
    """The chosen experiments of a config whose top level has been checked."""
    named = config["experiments"]
    only = config["only"]
    patterns = ["*"] if only is None else only if isinstance(only, list) else str(only).split(",")
    if isinstance(only, int):  # Snakemake reads --config only=007 as a number.
        patterns = [name for name in named if name.isdecimal() and int(name) == only] or patterns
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


def _expand(name: str, written: Written, config: Written, place: str) -> Iterator[Experiment]:
    schema = load_schema("experiment.schema")
    own = checked({k: v for k, v in written.items() if k in schema["properties"]}, schema, place)
    shared = {k: v for k, v in written.items() if k not in schema["properties"]}
    shared |= {"method": own["method"], "sweep": own["sweep"]}
    shared["seed"] = config["seed"] if own["seed"] is None else own["seed"]
    named = {series: dict(settings or {}) for series, settings in (own["variants"] or {}).items()}
    given = {series: str(v.pop("title")) for series, v in named.items() if "title" in v}
    titles = _told_apart(given, named)
    rows: dict[str, Mapping[str, Any]] = {name: {}}
    if own["samples"]:
        samples = read_samples(own["samples"], method_schema(_method(own["method"], place)))
        rows = {f"{name}-{sample}": row for sample, row in samples.items()}
    for full_name, row in rows.items():
        where = f"{place}, sample '{full_name.removeprefix(name + '-')}'" if row else place
        variants = tuple(_variants(shared | dict(row), named, config, where))
        question = own["question"] or method_schema(variants[0].method)["question"]
        note, published = own["note"] or "", own["published"] or {}
        yield Experiment(full_name, variants, question, note, published, titles)


def _told_apart(titles: Mapping[str, str], names: Iterable[str]) -> dict[str, str]:
    """A shared title gets its variant's name too, or the figures would pool those variants."""
    uses = Counter(titles.get(name, name) for name in names)
    return {
        name: title if uses[title] == 1 else f"{title} ({name})" for name, title in titles.items()
    }


def _method(name: Any, place: str) -> str:
    if name not in method_names():
        raise InputError(
            f"{place}: unknown method '{name}'.{suggestion(str(name), method_names())} "
            f"The methods are {', '.join(method_names())}."
        )
    return name


def _variants(
    shared: Written, named: Mapping[str, Written], config: Written, place: str
) -> Iterator[Variant]:
    for series, overrides in (named or {DEFAULT: {}}).items():
        where = f"{place}, variant '{series}'" if named else place
        settings = shared | overrides
        sweep = {"sweep": settings.pop("sweep")}
        sweep = checked(sweep, load_schema("experiment.schema"), where)["sweep"] or {}
        for values in product(*sweep.values()):
            written = dict(zip(sweep, values))
            variant = _variant(settings | written, config, where)
            swept = {
                key: _shown(value, variant.settings.get(key)) for key, value in written.items()
            }
            words = [series] if named else []
            words += [f"{key}={value}" for key, value in swept.items()]
            yield replace(variant, name=", ".join(words) or DEFAULT, series=series, swept=swept)


def _shown(written: Any, setting: Any) -> Any:
    """A swept value as a variant's name gives it: as written if it is text, or as YAML reads it."""
    if isinstance(written, list):
        return [_shown(*pair) for pair in zip(written, setting or written)]
    is_text = isinstance(setting, str)
    return str(written) if is_text else getattr(written, "guess", written)


def _variant(settings: Written, config: Written, place: str) -> Variant:
    common = load_schema("experiment.schema")
    method = _method(settings.pop("method"), place)
    seed = checked({"seed": settings.pop("seed")}, common, place)["seed"]
    schema = method_schema(method)
    if isinstance(name := settings.get("corpus"), str) and name in config["corpora"]:
        entry = config["corpora"][name]
        del settings["corpus"]
        settings = ({"corpus": entry} if isinstance(entry, str) else entry) | settings
    values = checked(settings, schema, f"{place} ({method})", tuple(common["properties"]))
    variant = Variant(method, values, file_formats(schema), seed or 0, config["results"])
    for setting, _, reference in variant.references():
        try:
            _check_reference(reference, variant.formats[setting], ResultsLayout(variant.results))
        except InputError as error:
            raise InputError(f"{place}, {setting}: {error}") from None
    return variant


def _check_reference(reference: str, file_format: str, layout: ResultsLayout) -> None:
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
