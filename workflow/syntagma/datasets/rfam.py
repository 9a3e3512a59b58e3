"""Seed alignments of Rfam families, each as unaligned training sequences and distant test ones."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from syntagma.datasets.records import write_lines

if TYPE_CHECKING:
    from syntagma.base.arrays import Floats, Longs
    from syntagma.corpus import Corpus

FAMILIES = {
    "5S": "RF00001",
    "6S": "RF00013",
    "c-di-GMP": "RF01051",
    "fluoride": "RF01734",
    "glycine": "RF00504",
    "hammerhead": "RF00008",
    "histone": "RF00032",
    "IRE": "RF00037",
    "purine": "RF00167",
    "SAM": "RF00162",
    "SECIS": "RF00031",
    "SRP": "RF00169",
    "TPP": "RF00059",
    "tRNA": "RF00005",
    "U1": "RF00003",
    "U5": "RF00020",
    "RNaseP": "RF00010",  # a test of scale
}
PARTS = ("train.fa", "train.sto", "test.fa", "test.dbn")
SOURCES: tuple[str, ...] = tuple(f"rfam/{accession}.sto" for accession in FAMILIES.values())
FILES = tuple(f"{name}.{part}" for name in FAMILIES for part in PARTS)

MOST_TRAINING, MOST_TEST = 60, 40
FEWEST_TEST = 8
IDENTITIES = (0.7, 0.8, 0.9)  # the first that leaves enough test sequences is used


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    for name, source in zip(FAMILIES, SOURCES):
        write_family(name, sources[source], folder)


def write_family(name: str, seed_alignment: Path, folder: Path) -> None:
    import warnings

    from syntagma.base.errors import InputWarning
    from syntagma.corpus import read_corpus

    with warnings.catch_warnings(action="ignore", category=InputWarning):
        family = read_corpus(seed_alignment)
    training, test = (family.take(rows) for rows in _split(identities(family)))
    write_lines(folder / f"{name}.train.fa", _records(training, structures=False))
    write_lines(folder / f"{name}.train.sto", _stockholm(training))
    write_lines(folder / f"{name}.test.fa", _records(test, structures=False))
    write_lines(folder / f"{name}.test.dbn", _records(test, structures=True))


def identities(family: Corpus) -> Floats:
    """[row, row]: the share of the shorter one's bases that the alignment finds in the other."""
    import numpy as np
    from scipy.sparse import csr_array

    assert family.columns is not None
    cells = family.columns * len(family.vocabulary) + family.tokens
    rows = csr_array((np.ones(len(cells)), (family.owners, cells)))
    return (rows @ rows.T).toarray() / np.minimum.outer(family.lengths, family.lengths)


def _split(alike: Floats) -> tuple[Longs, Longs]:
    """Test sequences are drawn for as long as enough others are unlike them all."""
    import numpy as np

    order, needed = np.random.default_rng(0).permutation(len(alike)), len(alike) // 2
    for most in IDENTITIES:
        test: list[int] = []
        is_free = np.ones(len(alike), bool)
        for row in order.tolist():
            left = is_free & (alike[row] <= most)
            if len(test) < MOST_TEST and left.sum() >= min(needed, MOST_TRAINING):
                test, is_free = [*test, row], left
        if len(test) >= FEWEST_TEST:
            break
    return order[is_free[order]][:MOST_TRAINING], np.array(test, np.int64)


def _records(part: Corpus, structures: bool) -> Iterator[str]:
    """A structure is the consensus pairs of which the sequence has both bases, without knots."""
    from syntagma.chart.agreement import nested
    from syntagma.chart.reading import dot_bracket

    for index, name in enumerate(part.ids):
        yield from (f">{name}", part.text(index).upper())
        if structures:
            yield dot_bracket(nested(part.partners_of(index)))


def _stockholm(part: Corpus) -> Iterator[str]:
    import numpy as np

    assert part.columns is not None
    rows = np.full((len(part), len(part.consensus)), ".")
    rows[part.owners, part.columns] = np.char.upper(np.array(part.vocabulary))[part.tokens]
    yield "# STOCKHOLM 1.0"
    yield from (f"{name:40} {''.join(row)}" for name, row in zip(part.ids, rows))
    yield from (f"{'#=GC SS_cons':40} {part.consensus}", "//")
