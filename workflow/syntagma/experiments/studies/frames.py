"""The study `frames`: which reading frame compresses best."""

import pandas as pd

from syntagma.adios import AdiosSettings, distil, learn
from syntagma.biology.frames import codon_compression, codons, lossless_compression
from syntagma.experiments.stages.findings import Findings
from syntagma.experiments.variant import Variant


def run(variant: Variant, part: int) -> Findings:
    bases, rows = variant.corpus(), []
    for frame in range(3):
        corpus = codons(bases, frame)
        if variant["classes"]:
            model = learn(
                corpus, AdiosSettings(variant["eta"], variant["alpha"]), seed=variant.seed
            )
        else:
            (model,) = distil(corpus, variant["eta"], [variant["alpha"]], seed=variant.seed)
        measures = lossless_compression(model), codon_compression(corpus), model.compression()
        rows.append((frame, *measures, len(model.patterns)))
    frames = pd.DataFrame(
        rows, columns=["frame", "compression", "codons_only", "memory", "patterns"]
    )
    findings = Findings(tables={"frames": frames})
    for frame, compression in enumerate(frames["compression"]):
        findings.metric("compression", compression, f"frame {frame}")
    best, second, _ = sorted(frames["compression"])
    findings.metric("best_frame", frames["compression"].argmin())
    findings.metric("gap", second - best)
    return findings
