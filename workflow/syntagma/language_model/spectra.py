"""Pattern spectra (Solan 2006, section 4.1.2.3): corpora compared by their patterns' shapes."""

from collections import Counter
from collections.abc import Mapping

import pandas as pd
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import pdist, squareform

from syntagma.adios import Model
from syntagma.base.arrays import Floats


def pattern_types(model: Model) -> Counter[str]:
    """How many patterns have each shape, such as TET: a terminal, a class and a terminal."""
    return Counter(
        "".join(map(model.kind, model.unit(pattern).parts)) for pattern in model.patterns
    )


def spectra(counts: Mapping[str, Mapping[str, int]]) -> pd.DataFrame:
    """A row for each corpus, which sums to 1, and a column for each shape, shortest first."""
    table = pd.DataFrame([dict(row) for row in counts.values()], index=list(counts)).fillna(0.0)
    order = sorted(table.columns, key=lambda shape: (len(shape), [*map("TEP".index, shape)]))
    return table[order].div(table.sum(axis=1), axis=0)


def distances(table: pd.DataFrame) -> pd.DataFrame:
    """The Euclidean distance between each two spectra."""
    return pd.DataFrame(squareform(pdist(table)), index=table.index, columns=table.index)


def dendrogram(table: pd.DataFrame) -> Floats:
    """Single linkage, the default of the MATLAB procedure that the thesis names."""
    return linkage(pdist(table), method="single")
