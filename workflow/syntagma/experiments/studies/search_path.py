"""The study `search-path`: the matrix of one sequence (Solan 2006, Figures 3.4 and 4.11)."""

from syntagma.adios import path_matrix
from syntagma.adios.inventory import matrix_table
from syntagma.base.errors import InputError, suggestion
from syntagma.experiments.stages.findings import Findings
from syntagma.experiments.variant import Variant

_PREFIXES = 8  # whose path counts go in the summary


def run(variant: Variant, part: int) -> Findings:
    corpus = variant.corpus()
    name = corpus.ids[0] if variant["sequence"] is None else str(variant["sequence"])
    if name not in corpus.ids:
        hint = suggestion(name, corpus.ids) or f" The first is '{corpus.ids[0]}'."
        raise InputError(f"{corpus.source} has no sequence '{name}'.{hint}")
    index = corpus.ids.index(name)
    if not corpus.lengths[index]:
        raise InputError(f"{corpus.place(index)} is empty. Choose another 'sequence'.")
    matrix = path_matrix(corpus, index, variant["length"])
    findings = Findings(tables={"search_path": matrix_table(matrix)})
    for length, count in enumerate(matrix.counts[0, :_PREFIXES], 1):
        findings.metric("paths", count, " ".join(matrix.words[:length]))
    return findings
