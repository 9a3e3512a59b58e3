"""The method `scan`: a genome's hits, and the recall of known sites."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from syntagma.base.arrays import Floats
from syntagma.base.errors import InputError
from syntagma.biology.scan.genome import Genome, open_genome
from syntagma.biology.scan.output import Row, lines, rows
from syntagma.biology.scan.search import Hits, ScanSettings, scan
from syntagma.biology.scan.transterm import find_transterm, transterm_calls
from syntagma.corpus.matching import adapt
from syntagma.evaluate.sites import Ends, first_ranks, ranked_ends, read_sites, unrelated
from syntagma.experiments.method import Job, Method, Results
from syntagma.experiments.variant import Experiment, Variant
from syntagma.grammar import Grammar
from syntagma.refine import Settings, refine

if TYPE_CHECKING:
    import pandas as pd

    from syntagma.figures.style import Picture

FOLDS = 5
PEER = "TransTermHP"


class Ranked(NamedTuple):
    """How many calls it took a tool to find each of some sites. The tool is "" for ours."""

    tool: str
    ranks: Floats | None


def _jobs(variant: Variant) -> list[Job]:
    if variant["transtermhp"] and not variant["sites"]:
        raise InputError("'transtermhp' compares the recall of known sites. Add 'sites'.")
    folds = range(_folds(variant) if variant["sites"] else 0)
    peers = [Job("transtermhp")] if variant["transtermhp"] else []
    return [Job("genome"), *(Job(f"sites{fold}", fold) for fold in folds), *peers]


def _folds(variant: Variant) -> int:
    return FOLDS if variant["training"] else 1


def _train(variant: Variant, job: Job, checkpoint: Path) -> Results | Ranked:
    grammar = variant.grammar()
    training = adapt(variant.corpus("training"), grammar.terminals) if variant["training"] else None
    refining = Settings(local=True, pseudocount=variant["pseudocount"], seed=variant.seed)
    keys = ("min_bits", "max_fdr", "background", "max_length")
    settings = ScanSettings(**{key: variant[key] for key in keys}, seed=variant.seed)
    with open_genome(variant.path("genome")) as genome:
        if job.name == "genome":
            if training is not None:
                grammar = refine(grammar, training, refining, checkpoint=checkpoint).grammar
            return _annotation(grammar, genome, scan(grammar, genome, settings), variant)
        sites = read_sites(variant.path("sites"), genome)
        if job.name == "transtermhp":
            peer = find_transterm()
            return Ranked(PEER, peer and first_ranks(sites, Ends(*transterm_calls(genome, *peer))))
        # A fold is a stretch of the genome, so that neighbouring sites stay together.
        sites = sites.take(np.array_split(np.arange(len(sites.minus)), _folds(variant))[job.params])
        if training is not None:
            if not (training := unrelated(training, sites, genome)):
                raise InputError(
                    f"{variant['training']}: every sequence resembles one fold of the sites, so "
                    "none is left to train on. Give more, or more varied, sequences."
                )
            grammar = refine(grammar, training, refining, checkpoint=checkpoint).grammar
        hits = scan(grammar, genome, replace(settings, min_bits=None, max_fdr=1.0))
        return Ranked("", first_ranks(sites, ranked_ends(hits)))


def _annotation(grammar: Grammar, genome: Genome, hits: Hits, variant: Variant) -> Results:
    import pandas as pd

    found = list(rows(hits, genome, grammar, folded=True))
    results = Results(grammar=grammar)
    results.metric("hits", len(found))
    results.metric("hits_by_chance", hits.evalue.max(initial=0))
    results.tables["hits"] = pd.DataFrame(found, columns=Row._fields).astype(
        {"bits": float, "evalue": float}
    )
    for file_format in ("bed", "gff3"):
        results.files[f"hits.{file_format}"] = "".join(lines(found, file_format, grammar))
    if variant["sites"] and variant["grammar"] == "terminator":
        results.notes.append(
            "The grammar 'terminator' was trained on E. coli, which flatters its recall there. "
            "For a fair figure, start from 'terminator-untrained' and set 'training'."
        )
    return results


def _score(variant: Variant, outcomes: Iterable[Any]) -> Results:
    import pandas as pd

    results, *ranked = outcomes
    curves = []
    for tool in dict.fromkeys(part.tool for part in ranked):
        parts = [part.ranks for part in ranked if part.tool == tool]
        if parts[0] is None:
            results.notes.append(f"{tool} is not installed, so it is left out.")
            continue
        ranks = np.sort(np.concatenate(parts))
        for calls in variant["calls"]:
            results.metric(f"recall_at_{calls}", np.mean(ranks <= calls), tool)
        limit = 2 * max(variant["calls"])
        steps = np.unique([0, *ranks[ranks < limit], limit])
        recall = np.searchsorted(ranks, steps, side="right") / len(ranks)
        curves.append(pd.DataFrame({"tool": tool or "Syntagma", "calls": steps, "recall": recall}))
    if curves:
        results.tables["recall"] = pd.concat(curves)
    return results


def _draw(experiment: Experiment, tables: Mapping[str, pd.DataFrame]) -> Iterator[Picture]:
    from syntagma.figures.scans import hits_by_score, recall_by_calls

    if "recall" in tables:
        yield recall_by_calls(tables["recall"])
    if len(tables["hits"]):
        yield hits_by_score(tables["hits"])


METHOD = Method(_jobs, _train, _score, _draw, learns=True)
