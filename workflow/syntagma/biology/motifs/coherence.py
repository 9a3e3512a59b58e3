"""Expression coherence: do the genes behind a motif behave alike? (Solan 2006, 4.2.2.2.4)"""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from syntagma.base.arrays import Floats, Longs
from syntagma.base.errors import InputError, some
from syntagma.base.files import PathLike
from syntagma.base.seeds import derive
from syntagma.base.tables import decimal_points, read_table
from syntagma.biology.motifs.index import Sites, WordIndex
from syntagma.biology.motifs.study_kernel import pair_sum, sampled_pair_sums

CLOSE = 0.05  # this share of all pairs of genes count as close
FEWEST_ARRAYS = 4
MOST_MISSING = 0.25
FEWEST_PROMOTERS = 5
SAMPLES = {30: 100_000, 1000: 1000}  # random sets behind a p-value, by the largest set served
MOST_PROMOTERS = 30_000
MISSING = {"", "na", "nan", "n/a", "null"}
WHOLE = 4  # the closeness of two promoters all of whose genes are close


class Expression(NamedTuple):
    """`profiles[condition]` has a row a gene, of mean 0 and variance 1; NaN if too few values.

    `genes[p, g]` is gene g's share of promoter p, and `promoters[p]` the promoter's sequence.
    """

    profiles: dict[str, pd.DataFrame]
    genes: csr_array
    promoters: Longs


def read_expression(path: PathLike, ids: Sequence[str]) -> Expression:
    """A sequence belongs to the gene of its id, or to each of those in `GENE_GENE`."""
    table = read_table(path, ("gene",))
    genes_by_row = table.pop("gene")
    names = {name: row for row, name in enumerate(genes_by_row)}
    table = decimal_points(table, table.columns, str(path))
    values = table.apply(pd.to_numeric, errors="coerce").astype(float)
    for line, column in zip(*np.nonzero(~np.isfinite(values.to_numpy()))):
        if (cell := table.iat[line, column]).lower() not in MISSING:
            raise InputError(
                f"{path}, line {table.index[line]}, column '{table.columns[column]}': '{cell}' is "
                "not a number. Keep only 'gene' and the arrays, with NA for a missing value."
            )
    if values.shape[1] < FEWEST_ARRAYS:
        raise InputError(f"{path} has {values.shape[1]} arrays. Give {FEWEST_ARRAYS} or more.")
    owned = [[names[g] for g in ([i] if i in names else i.split("_")) if g in names] for i in ids]
    promoters = np.flatnonzero([bool(genes) for genes in owned])
    if not FEWEST_PROMOTERS <= len(promoters) <= MOST_PROMOTERS:
        raise InputError(
            f"{path}: its genes ({some(names, 3)}) match {len(promoters):,} of the sequences "
            f"({some(ids, 3)}), and from {FEWEST_PROMOTERS} to {MOST_PROMOTERS:,} must. "
            "Name each sequence after its gene."
        )
    used, columns = np.unique([g for genes in owned for g in genes], return_inverse=True)
    sizes = np.array([len(owned[p]) for p in promoters])
    shares = np.repeat(1 / sizes, sizes).astype(np.float32)
    genes = csr_array((shares, columns, np.concatenate([[0], sizes.cumsum()])))
    values.index = pd.Index(genes_by_row)
    conditions = _conditions(list(values.columns))
    profiles = {
        name: _standardised(values.iloc[used][arrays]) for name, arrays in conditions.items()
    }
    return Expression(profiles, genes, promoters)


def promoters_with(sites: Sites, length: int, index: WordIndex, expression: Expression) -> Longs:
    """Sites in copies are left out, as duplicated genes are alike for other reasons."""
    sequences = np.unique(index.sequences(index.outside_copies(sites, length).starts))
    places = expression.promoters.searchsorted(sequences)
    return places[expression.promoters.take(places, mode="clip") == sequences]


def coherence(sets: Sequence[Longs], expression: Expression, seed: int) -> pd.DataFrame:
    """A row for each set of promoters and condition: `set, condition, coherence, p_value`.

    Coherence is the share of close pairs among genes of different promoters. Its p-value comes
    from random sets of as many promoters.
    """
    sizes = np.array([len(members) for members in sets], int)
    tables = []
    for condition, profiles in expression.profiles.items():
        closeness = _closeness(profiles.to_numpy(), expression.genes)
        sums = np.array([pair_sum(closeness, members) for members in sets], int)
        p_values, smallest = np.ones(len(sets)), 0
        for largest, samples in SAMPLES.items():
            served = np.unique(sizes[(sizes > smallest) & (sizes <= largest)])
            smallest = largest
            if len(served):
                null = sampled_pair_sums(closeness, served[-1], samples, derive(seed, condition))
                for size in served:
                    below = np.sort(null[size]).searchsorted(sums[sizes == size])
                    p_values[sizes == size] = (samples - below + 1) / (samples + 1)
        scores = sums / (WHOLE * sizes * (sizes - 1) / 2)
        columns = {"condition": condition, "coherence": scores, "p_value": p_values}
        tables.append(pd.DataFrame({"set": np.arange(len(sets)), **columns}))
    return pd.concat(tables, ignore_index=True)


def _conditions(arrays: list[str]) -> dict[str, list[str]]:
    """Arrays whose names differ only in a last number are one time course."""
    courses = defaultdict(list)
    for array in arrays:
        courses[re.sub(r"[ _.-]*[\d.]+$", "", array) or "all"].append(array)
    long = {name: course for name, course in courses.items() if len(course) >= FEWEST_ARRAYS}
    return long or {"all": arrays}


def _standardised(values: pd.DataFrame) -> pd.DataFrame:
    centred = values.sub(values.mean(axis=1), axis=0).fillna(0.0)
    spread = centred.std(axis=1, ddof=0)
    usable = (values.isna().mean(axis=1) <= MOST_MISSING) & (spread > 1e-9)
    return centred.div(spread.where(usable), axis=0)


def _closeness(profiles: Floats, genes: csr_array) -> np.ndarray:
    """Between standardised profiles, a small Euclidean distance is a large product."""
    rows = profiles.astype(np.float32)
    usable = rows[~np.isnan(rows[:, 0])]
    sample = usable[:: 1 + len(usable) // 2000]
    products = (sample @ sample.T)[np.triu_indices(len(sample), 1)]
    threshold = np.quantile(products, 1 - CLOSE) if len(products) else np.inf
    blocks = []
    for start in range(0, genes.shape[0], 1000):
        block = genes[start : start + 1000]
        present = np.unique(block.indices)
        close = block[:, present] @ (rows[present] @ rows.T >= threshold)
        blocks.append(np.rint(WHOLE * (genes @ close.T).T).astype(np.uint8))
    return np.ascontiguousarray(np.concatenate(blocks))
