"""The rule `check_inputs`, which tries every input before any long job, and records its hash."""

import hashlib
import json
from typing import Any

from syntagma.base.files import missing_file, writing
from syntagma.experiments.layout import GRAMMAR_FORMATS
from syntagma.experiments.variant import Variant
from syntagma.grammar.pairing import paired


def check_inputs(variant: Variant, record: str) -> None:
    files = [_describe(variant, *reference) for reference in variant.references()]
    with writing(record) as stream:
        json.dump(files, stream, indent=1)


def _describe(variant: Variant, setting: str, item: Any, reference: str) -> dict[str, str]:
    path, content = variant.path(setting, item), ""
    if not path.is_file():
        raise missing_file(path)
    if variant.formats[setting] in GRAMMAR_FORMATS:
        content = f"{len(variant.grammar(setting, item)):,} productions"
    elif variant.formats[setting] == "corpus":
        corpus = variant.corpus(setting, item)
        if isinstance(variant.settings.get("grammar"), str):
            corpus = paired(variant.grammar(), corpus)[1]
        content = f"{len(corpus):,} sequences, {len(corpus.tokens):,} tokens ({corpus.kind})"
    with path.open("rb") as stream:
        digest = hashlib.file_digest(stream, "sha256").hexdigest()
    return {"setting": setting, "file": reference, "content": content, "sha256": digest}
