"""The jobs that variants share: parsing a file, checking inputs, sampling and splitting.

Each is described by a variant with only the settings that decide its result. Equal descriptions
have equal keys, and so are one job.
"""

from dataclasses import replace
from pathlib import Path
from typing import Any

from syntagma.base.seeds import derive
from syntagma.experiments.chains import SITE_FOLDS
from syntagma.experiments.layout import fingerprint, folder_name
from syntagma.experiments.units import ALL
from syntagma.experiments.variant import Variant
from syntagma.grammar.sampling import MAX_LENGTH

READING = ("tokens", "column", "prose")  # The settings that say how a corpus is read.
SEGMENTED_SENTENCES = 1000


def key_of(shared: Variant) -> str:
    """The name of its first file, for a person to know it by, and a fingerprint."""
    names = [Path(reference).name for _, _, reference in shared.references()]
    described = [shared.method, shared.settings, shared.formats, shared.seed]
    return f"{folder_name(names[0] if names else 'none')}-{fingerprint(described, 8)}"


def _described(variant: Variant, names: tuple[str, ...], method: str = "", **more: Any) -> Variant:
    kept = variant.keeping([name for name in names if variant.settings.get(name)])
    return Variant(method, {**kept.settings, **more}, kept.formats, 0, variant.results)


def _reading(variant: Variant) -> dict[str, Any]:
    tokens = "text" if variant.method == "segment" else "auto"
    return {"tokens": tokens, **_described(variant, READING).settings}


def parsing(variant: Variant, reference: str) -> Variant:
    """A second file, such as a test set, is split into tokens `like` those of the main corpus."""
    main = variant.settings.get("like") or variant.settings.get("corpus") or reference
    files = {"corpus": reference} | ({} if main == reference else {"like": main})
    formats = dict.fromkeys(files, "corpus")
    return Variant("", files | _reading(variant), formats, 0, variant.results)


def checking(variant: Variant) -> Variant:
    return _described(variant, tuple(variant.formats), **_reading(variant))


def sampling(variant: Variant) -> Variant | None:
    """The sentences to draw, with a seed for each split, if the corpus comes from a grammar."""
    given, seed = variant.settings.get, variant.seed
    if given("corpus"):
        return None
    if variant.method == "repair":
        drawn = _described(variant, ("sentences", "max_length"), spaces=True)
        settings = {"teacher": given("grammar"), "seeds": {ALL: derive(seed, "corpus")}}
        formats = {"teacher": variant.formats["grammar"]}
        return replace(drawn, settings={**settings, **drawn.settings}, formats=formats)
    if variant.method == "segment":
        size, seeds = given("sentences") or SEGMENTED_SENTENCES, {ALL: derive(seed, "text")}
        return _described(
            variant, ("teacher",), seeds=seeds, spaces=True, sentences=size, max_length=MAX_LENGTH
        )
    if not (given("teacher") and given("trials")):
        return None
    seeds = {
        f"trial-{trial + 1}": derive(derive(seed, "split", trial), "corpus")
        for trial in range(variant["trials"])
    }
    names = ("teacher", "teacher_fit", "sentences", "max_depth", "max_length", "spaces", *READING)
    return _described(variant, names, seeds=seeds)


def splitting(variant: Variant) -> Variant | None:
    """The folds to assign, if the variant cross-validates. `splits` names what is split."""
    given = variant.settings.get
    if variant.method == "classify":
        names = ("corpus", "labels", "columns", "smallest_class", *READING)
        shared = _described(variant, names, splits="classes")
    elif variant.method == "scan" and given("sites"):
        folds = SITE_FOLDS if given("training") else 1
        shared = _described(variant, ("genome", "sites"), splits="sites", folds=folds)
    elif given("folds") and given("corpus") and not given("test"):
        shared = _described(variant, ("corpus", "negatives", "folds", *READING), splits="sequences")
    elif given("folds") and variant.method == "repair":
        drawn = ("grammar", "sentences", "max_length", "folds")
        shared = _described(variant, drawn, "repair", splits="sequences")
    else:
        return None
    return replace(shared, seed=variant.seed)
