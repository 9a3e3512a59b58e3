"""A refinement's stages on disk, a JSON line each, so that a killed run can go on."""

import hashlib
import json
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats
from syntagma.base.errors import warn
from syntagma.base.files import writing
from syntagma.base.version import __version__
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar, format_grammar
from syntagma.refine.describe import Step
from syntagma.refine.settings import Settings

_ARRAYS = {"lhs": np.int32, "offsets": np.int64, "symbols": np.int32, "probabilities": np.float64}
_AFTER_EM = "syntagma refine checkpoint: the probabilities after EM alone\n"


class Stage(NamedTuple):
    """The fitted grammar after a step. `prior` holds the probabilities it is smoothed toward."""

    grammar: Grammar
    prior: Floats
    step: Step
    held_out_bits: float | None = None
    held_out_auc: float | None = None

    def cells(self, kept: str) -> tuple[object, ...]:
        return *self.step, self.held_out_bits, kept, self.held_out_auc


class Checkpoint:
    """Stages saved under other input or settings are not used. With no path, nothing is saved."""

    def __init__(
        self,
        path: Path | None,
        grammar: Grammar,
        corpus: Corpus,
        settings: Settings,
        negatives: Corpus | None = None,
    ) -> None:
        self.path = path
        self.stages: list[Stage] = []
        self._lines: list[str] = []
        if path is None:
            return
        task = f"{__version__}{settings}{corpus.vocabulary}{format_grammar(grammar)}"
        digest = hashlib.sha256(task.encode())
        for part in filter(None, (corpus, negatives)):
            for array in (part.tokens, part.offsets, part.weights):
                digest.update(array.tobytes())
        self._lines = [f"syntagma refine checkpoint {digest.hexdigest()}\n"]
        if path.is_file():
            self._resume(path, grammar)

    def _resume(self, path: Path, grammar: Grammar) -> None:
        lines = path.read_text("utf-8", errors="replace").splitlines(keepends=True)
        try:
            if lines[:1] == self._lines:
                self.stages = [_decode(line, grammar) for line in lines[1:]]
                self._lines = lines
                return
            if lines[:1] == [_AFTER_EM]:
                fitted = replace(grammar, probabilities=np.array(json.loads(lines[1])))
                self.add(Stage(fitted, grammar.probabilities, Step("fit")))
                return
        except (ValueError, LookupError, TypeError):
            pass
        warn(f"{path} is damaged, or is for other input or settings. Starting afresh.")

    def add(self, *stages: Stage) -> None:
        self.stages += stages
        if self.path is not None:
            self._lines += map(_encode, stages)
            with writing(self.path) as stream:
                stream.writelines(self._lines)


def begin_after_em(path: Path, probabilities: Floats) -> None:
    """Spare a refinement of set steps its first fit, by giving it that fit's probabilities."""
    if not path.exists():
        with writing(path) as stream:
            stream.write(_AFTER_EM + json.dumps(probabilities.tolist()))


def _encode(stage: Stage) -> str:
    grammar = stage.grammar
    fields = {name: getattr(grammar, name).tolist() for name in _ARRAYS} | {
        "nonterminals": grammar.nonterminals,
        "terminals": grammar.terminals,
        "start": int(grammar.start),
        **{name: dict(getattr(grammar, name)) for name in ("notes", "labels", "ties")},
    }
    held_out = stage.held_out_bits, stage.held_out_auc
    return json.dumps([fields, stage.prior.tolist(), stage.step, *held_out]) + "\n"


def _decode(line: str, original: Grammar) -> Stage:
    fields, prior, step, *held_out = json.loads(line)
    fields |= {name: np.array(fields[name], dtype) for name, dtype in _ARRAYS.items()}
    fields |= {name: tuple(fields[name]) for name in ("nonterminals", "terminals")}
    return Stage(replace(original, **fields), np.array(prior), Step(*step), *held_out)
