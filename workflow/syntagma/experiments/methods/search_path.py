"""The method `search-path`: the matrix of one sequence (Solan 2006, Figures 3.4 and 4.11)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from syntagma.adios import PathMatrix, path_matrix
from syntagma.base.errors import InputError, suggestion
from syntagma.experiments.method import Job, Method, Results
from syntagma.experiments.variant import Experiment, Variant

if TYPE_CHECKING:
    import pandas as pd

    from syntagma.figures.style import Picture

_PREFIXES = 8  # whose path counts go in the summary


def _train(variant: Variant, job: Job, checkpoint: Path) -> PathMatrix:
    corpus = variant.corpus()
    name = corpus.ids[0] if variant["sequence"] is None else str(variant["sequence"])
    if name not in corpus.ids:
        hint = suggestion(name, corpus.ids) or f" The first is '{corpus.ids[0]}'."
        raise InputError(f"{corpus.source} has no sequence '{name}'.{hint}")
    index = corpus.ids.index(name)
    if not corpus.lengths[index]:
        raise InputError(f"{corpus.place(index)} is empty. Choose another 'sequence'.")
    return path_matrix(corpus, index, variant["length"])


def _score(variant: Variant, outcomes: Iterable[PathMatrix]) -> Results:
    from syntagma.adios.inventory import matrix_table

    (matrix,) = outcomes
    results = Results(tables={"search_path": matrix_table(matrix)})
    for length, count in enumerate(matrix.counts[0, :_PREFIXES], 1):
        results.metric("paths", count, " ".join(matrix.words[:length]))
    return results


def _draw(experiment: Experiment, tables: Mapping[str, pd.DataFrame]) -> Iterator[Picture]:
    from syntagma.figures.adios import matrix_picture

    for number, (variant, cells) in enumerate(tables["search_path"].groupby("variant", sort=False)):
        picture = matrix_picture(cells)
        if len(experiment.variants) > 1:
            picture.figure.suptitle(variant)
        yield picture._replace(name=f"search_path_{number + 1}")


METHOD = Method(lambda variant: [Job("all")], _train, _score, _draw)
