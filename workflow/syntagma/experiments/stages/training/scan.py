"""The method `scan`: a genome's hits, and the ranked calls that known sites are sought among."""

from dataclasses import replace

import numpy as np
import pandas as pd

from syntagma.base.errors import InputError
from syntagma.biology.scan.genome import Genome, open_genome
from syntagma.biology.scan.output import Row, lines, rows
from syntagma.biology.scan.search import Hits, ScanSettings, scan
from syntagma.biology.scan.transterm import find_transterm, transterm_calls
from syntagma.corpus.matching import adapt
from syntagma.evaluate.sites import Ends, ranked_ends, read_sites, unrelated
from syntagma.experiments.stages.findings import Findings
from syntagma.experiments.stages.running import Batch
from syntagma.experiments.stages.splits import SplitReader, find_file, read_written
from syntagma.experiments.units import ALL
from syntagma.grammar import Grammar, write_grammar
from syntagma.refine import Settings, refine

PEER = "TransTermHP"


def refine_for_scan(batch: Batch) -> None:
    """For a fold, without the training sequences that resemble its sites."""
    variant, (unit,) = batch.variant, batch.units
    grammar = variant.grammar()
    training = adapt(variant.corpus("training"), grammar.terminals)
    if unit.split != ALL:
        held_out = np.flatnonzero(SplitReader(variant).is_held_out(unit.split, "sites"))
        with open_genome(variant.path("genome")) as genome:
            sites = read_sites(variant.path("sites"), genome).take(held_out)
            training = unrelated(training, sites, genome)
        if not training:
            raise InputError(
                f"{variant['training']}: every sequence resembles one fold of the sites, so "
                "none is left to train on. Give more, or more varied, sequences."
            )
    settings = Settings(local=True, pseudocount=variant["pseudocount"], seed=variant.seed)
    refined = refine(grammar, training, settings, checkpoint=batch.checkpoint(unit))
    write_grammar(refined.grammar, batch.grammar_file(unit))


def scan_genome(batch: Batch) -> None:
    """On all the data, the hits to report; for a fold, every call, best first."""
    variant, (unit,) = batch.variant, batch.units
    if variant["training"]:
        grammar = read_written(find_file(variant.inputs["refined"], f"{unit.name}.pcfg"))
    else:
        write_grammar(grammar := variant.grammar(), batch.grammar_file(unit))
    keys = ("min_bits", "max_fdr", "background", "max_length")
    settings = ScanSettings(**{key: variant[key] for key in keys}, seed=variant.seed)
    with open_genome(variant.path("genome")) as genome:
        if unit.split == ALL:
            findings = _annotation(grammar, genome, scan(grammar, genome, settings))
        else:
            hits = scan(grammar, genome, replace(settings, min_bits=None, max_fdr=1.0))
            findings = _calls(unit.split, ranked_ends(hits))
    findings.write(batch.folder)


def run_transterm(batch: Batch) -> None:
    findings = Findings(notes=[f"{PEER} is not installed, so it is left out."])
    if peer := find_transterm():
        with open_genome(batch.variant.path("genome")) as genome:
            findings = _calls(PEER, Ends(*transterm_calls(genome, *peer)))
    findings.write(batch.folder)


def _calls(name: str, ends: Ends) -> Findings:
    return Findings(tables={f"calls.{name}": pd.DataFrame(ends._asdict())})


def _annotation(grammar: Grammar, genome: Genome, hits: Hits) -> Findings:
    found, findings = list(rows(hits, genome, grammar, folded=True)), Findings()
    findings.metric("hits", len(found))
    findings.metric("hits_by_chance", hits.evalue.max(initial=0))
    findings.tables["hits"] = pd.DataFrame(found, columns=Row._fields).astype(
        {"bits": float, "evalue": float}
    )
    for file_format in ("bed", "gff3"):
        findings.files[f"hits.{file_format}"] = "".join(lines(found, file_format, grammar, genome))
    return findings
