"""MEX as a motif extractor: the significant sub-paths of a graph that is never rewired."""

from typing import NamedTuple

import numpy as np

from syntagma.adios.loading import begins, criterion_of, load_graph, search_order, unweighted
from syntagma.adios.motif_kernel import MOST_PER_STRETCH, collect, rehash, tally
from syntagma.adios.settings import AdiosSettings
from syntagma.adios.state import Records, empty_search_path, records, table_size
from syntagma.corpus import Corpus


class MexMotif(NamedTuple):
    """`log_p` is the larger of the two sides' log B (eq. 3.4), in the motif's best context."""

    tokens: tuple[int, ...]
    count: int  # type: ignore[assignment]
    sequences: int
    log_p: float


def find_motifs(
    corpus: Corpus, eta: float = 0.9, alpha: float = 0.01, *, min_length: int = 2
) -> list[MexMotif]:
    """Every sub-path that is significant on some path, best first. An edge is no drop here."""
    settings = AdiosSettings(eta=eta, alpha=alpha, procedure="thesis")
    corpus = unweighted(corpus)
    graph = load_graph(corpus)
    path, criterion = empty_search_path(0, len(corpus.vocabulary)), criterion_of(settings, graph)
    stretches, table, room = search_order(corpus, None), _table(0), 0
    while len(stretches):
        old, table = table, _table(table_size(2 * max(len(table), MOST_PER_STRETCH)))
        rehash(graph, old, table)
        room += (len(table) - len(old)) // 2
        done, room = collect(graph, path, criterion, stretches, table, room)
        stretches = stretches[done:]

    motifs = table[table["length"] >= max(min_length, 2)]
    owners = np.repeat(np.arange(-1, len(corpus)), np.diff(begins(corpus), prepend=0))
    found, seen = np.zeros(len(owners), np.int32), np.zeros(len(corpus), np.int32)
    tally(graph, path, motifs, owners.astype(np.int32), found, seen)
    motifs = motifs[np.lexsort((motifs["position"], -motifs["length"], motifs["log_p"]))]
    vertices = graph.positions["vertex"]
    return [
        MexMotif(tuple(vertices[position : position + length].tolist()), total, sequences, log_p)
        for position, length, total, sequences, log_p in motifs.tolist()
    ]


def _table(size: int) -> Records:
    return records(size, "position length total sequences", "log_p")
