"""Writes the reference part of config/README.md from the schemas: `make manual`."""

import json
from collections.abc import Iterator
from itertools import chain

from syntagma.base.bundle import ROOT
from syntagma.base.files import read_text, writing
from syntagma.experiments.schema import Schema, load_schema, method_names, method_schema

MANUAL = ROOT / "config" / "README.md"
MARKER = "<!-- `make manual` writes the rest from workflow/schemas. -->\n"


def _table(properties: Schema, required: list[str]) -> Iterator[str]:
    yield from ("| key | default | meaning |", "|---|---|---|")
    for name, rules in properties.items():
        default = "required" if name in required else ""
        if rules.get("default") not in (None, {}, []):
            default = f"`{json.dumps(rules['default'])}`".replace('"', "")
        meaning = " ".join(rules["description"].split()).replace("|", r"\|")
        if "enum" in rules:
            meaning += f" One of {', '.join(f'`{choice}`' for choice in rules['enum'])}."
        yield f"| `{name}` | {default} | {meaning} |"
    yield ""


def reference() -> Iterator[str]:
    extended = (method_schema(method).get("extends", []) for method in method_names())
    groups = dict.fromkeys(["corpus", "learner", *chain.from_iterable(extended)])
    sections = {"The top level": "config.schema", "Every experiment": "experiment.schema"}
    sections |= {f"The {group} settings": f"groups/{group}" for group in groups}
    for title, name in sections.items():
        schema = load_schema(name)
        yield from (f"## {title}", "", schema["description"], "")
        yield from _table(schema["properties"], [])
    for method in method_names():
        schema, own = method_schema(method), load_schema(f"methods/{method}").get("properties", {})
        links = [f"[{name} settings](#the-{name}-settings)" for name in schema.get("extends", [])]
        also = f" It also takes the {' and the '.join(links)}." if links else ""
        yield from (f"## Method `{method}`", "", schema["description"].strip() + also, "")
        properties = {name: schema["properties"][name] for name in own}
        yield from _table(properties, schema.get("required", []))


def current_manual() -> str:
    return read_text(MANUAL).partition(MARKER)[0] + MARKER + "\n" + "\n".join(reference())


if __name__ == "__main__":
    text = current_manual()
    with writing(MANUAL) as stream:
        stream.write(text)
