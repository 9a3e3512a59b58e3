"""The stages that run a method's jobs and score their outcomes."""

import pickle
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from syntagma.base.errors import collected_warnings
from syntagma.base.files import filling, replacing
from syntagma.experiments.layout import Layout, fingerprint
from syntagma.experiments.method import Job, Results, load_method
from syntagma.experiments.variant import Variant
from syntagma.grammar import write_grammar


def train(variant: Variant, job: Job, code: str, outcome: str) -> None:
    inputs = Path(Layout(variant.results).record(variant.key)).read_text(encoding="utf-8")
    state = fingerprint([variant.stored(), job, code, inputs])
    checkpoint = Path(outcome).with_suffix(f".{state}.checkpoint")
    with collected_warnings() as warnings:
        result = load_method(variant.method).train(variant, job, checkpoint)
    with replacing(outcome) as new, new.open("wb") as stream:
        pickle.dump((result, warnings), stream)
    for finished in checkpoint.parent.glob(f"{job.name}.*.checkpoint"):
        finished.unlink()


def score(variant: Variant, outcomes: Sequence[str], folder: str) -> None:
    """Write the variant's Results, with its grammar in a file apart."""
    from_jobs: list[str] = []

    def one_at_a_time() -> Iterator[Any]:
        for path in outcomes:
            result, job_warnings = pickle.loads(Path(path).read_bytes())
            from_jobs.extend(job_warnings)
            yield result

    with collected_warnings() as warnings:
        results = load_method(variant.method).score(variant, one_at_a_time())
    with filling(folder) as new:
        if results.grammar is not None:
            write_grammar(results.grammar, new / "grammar.pcfg")
            results.grammar = None
        (new / "results").write_bytes(pickle.dumps((results, warnings + from_jobs)))


def load_scored(folder: str) -> tuple[Results, list[str]]:
    """A variant's Results, and the warnings that its jobs gave."""
    return pickle.loads(Path(folder, "results").read_bytes())
