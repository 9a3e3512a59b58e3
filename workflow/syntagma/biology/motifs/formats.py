"""Motifs as a table, as sites in BED, and as matrices in MEME's minimal format."""

import math
from collections.abc import Iterator

import numpy as np

from syntagma.biology.motifs.consensus import count_matrix
from syntagma.biology.motifs.discovery import Discovery

COLUMNS = (
    *("motif", "count", "sequences", "p_value"),
    *("mismatches", "sites", "expected", "repeat", "mex", "folded", "variants"),
)
VARIANTS_SHOWN = 5


def table_lines(discovery: Discovery) -> Iterator[str]:
    index = discovery.background.index
    yield _line(*COLUMNS)
    for motif in discovery.motifs:
        word = motif.word
        literal = index.sites(word.letters).starts
        yield _line(
            index.decode(word.letters),
            len(literal),
            len(np.unique(index.sequences(literal))),
            scientific(motif.log_p),
            word.mismatches,
            len(word.sites.starts),
            f"{word.expected:.3g}",
            index.decode(motif.unit) or "-",
            "yes" if motif.by_mex else "no",
            len(motif.variants),
            ",".join(index.decode(v.letters) for v in motif.variants[:VARIANTS_SHOWN]) or "-",
        )


def bed_lines(discovery: Discovery) -> Iterator[str]:
    """BED6, a motif after another. The score is -10 log10 of its p-value, up to 1000."""
    index = discovery.background.index
    for motif in discovery.motifs:
        name, (starts, reverse) = index.decode(motif.word.letters), motif.word.sites
        score = min(1000, round(-10 * motif.log_p / math.log(10)))
        sequences = index.sequences(starts)
        for sequence, start, turned in zip(sequences, starts - index.firsts[sequences], reverse):
            strand = ("-" if turned else "+") if index.corpus.is_nucleotide else "."
            yield _line(index.corpus.ids[sequence], start, start + len(name), name, score, strand)


def meme_lines(discovery: Discovery) -> Iterator[str]:
    background = discovery.background
    index = background.index
    yield f"MEME version 4\n\nALPHABET= {index.alphabet}\n\n"
    if index.corpus.is_nucleotide:
        yield f"strands: {'+ -' if index.both_strands else '+'}\n\n"
    shares = (f"{letter} {p:.6f}" for letter, p in zip(index.alphabet, background.frequencies))
    yield f"Background letter frequencies\n{' '.join(shares)}\n\n"
    for motif in discovery.motifs:
        matrix = count_matrix(motif.word, background)
        sites = matrix[0].sum()
        yield (
            f"MOTIF {index.decode(motif.word.letters)}\n"
            f"letter-probability matrix: alength= {len(index.alphabet)} w= {len(matrix)} "
            f"nsites= {sites} E= {scientific(motif.log_p)}\n"
        )
        for column in matrix:
            yield " ".join(f"{count / sites:.6f}" for count in column) + "\n"
        yield "\n"


def scientific(log_p: float) -> str:
    """Written from its logarithm, since a strong motif's p-value is below the smallest float."""
    exponent = math.floor(log_p / math.log(10))
    mantissa, carry = f"{math.exp(log_p - exponent * math.log(10)):.2e}".split("e")
    return f"{mantissa}e{exponent + int(carry):+03d}"


def _line(*fields: object) -> str:
    return "\t".join(map(str, fields)) + "\n"


FORMATS = {"tsv": table_lines, "bed": bed_lines, "meme": meme_lines}
