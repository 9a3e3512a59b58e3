"""A grammar's hits in a genome, on both strands, with their significance."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats, Longs
from syntagma.base.errors import InputError, some
from syntagma.base.progress import progress
from syntagma.base.threads import ordered_map
from syntagma.biology.scan import background as scan_background
from syntagma.biology.scan.genome import COMPLEMENT, Genome
from syntagma.biology.scan.kernel import drop_overlapped
from syntagma.biology.scan.terminators import asks_for_corrections, faded_background, less_mirrors
from syntagma.chart import best_spans
from syntagma.corpus import Corpus
from syntagma.corpus.matching import is_nucleotide_alphabet
from syntagma.grammar import Grammar
from syntagma.grammar.analysis import shortest_yields
from syntagma.grammar.sampling import draw

BLOCK = 1 << 18
SHUFFLED_WINDOWS = 250
TAIL = 100  # the best chance hits, to which an exponential tail is fitted
DEFAULT_FDR = 0.25
# Scores that chance reaches this often a base are not kept unless `min_bits` asks for them.
COMMONEST = 1 / 1000


@dataclass(frozen=True)
class ScanSettings:
    """A hit must pass both thresholds. With neither, the false discovery rate is DEFAULT_FDR."""

    min_bits: float | None = None
    max_fdr: float | None = None
    background: str | None = None
    max_length: int | None = None
    seed: int = 0


class GenomeSpans(NamedTuple):
    """Places on the plus strand of the contigs laid end to end."""

    start: Longs
    end: Longs
    bits: Floats

    def take(self, which: Longs | Bools) -> "GenomeSpans":
        return GenomeSpans(self.start[which], self.end[which], self.bits[which])


class Hits(NamedTuple):
    """In the genome's order. `start` and `end` are as in Spans.

    A hit across the origin of a circular contig ends past it, and `circle` is then the contig's
    length. For any other hit it is 0.
    """

    start: Longs
    end: Longs
    minus: Bools
    bits: Floats
    evalue: Floats
    fdr: Floats
    circle: Longs

    def take(self, which: Longs | Bools) -> "Hits":
        return Hits._make(np.asarray(column)[which] for column in self)


class _Search(NamedTuple):
    grammar: Grammar
    background: Floats
    max_length: int

    def spans(self, piece: Corpus, floor: float) -> GenomeSpans:
        """The best span from each base of a piece, where it scores `floor` or more."""
        chances = scan_background.probabilities(self.background, piece)
        best = best_spans(self.grammar, piece, self.max_length, chances)
        starts = np.flatnonzero((best.bits >= floor) & (best.lengths > 0))
        return GenomeSpans(starts, starts + best.lengths[starts], best.bits[starts])


def scan(grammar: Grammar, genome: Genome, settings: ScanSettings) -> Hits:
    """Of overlapping hits on one strand only the best is kept."""
    check_alphabet(grammar)
    corrected = settings.background is None and asks_for_corrections(grammar)
    if corrected:
        background = faded_background(genome)
    else:
        background = scan_background.fit_background(grammar, genome, settings.background)
    search = _Search(grammar, background, settings.max_length or usual_max_length(grammar))
    chance, shuffled_bases = _chance_bits(search, genome, corrected, settings.seed)
    floor = settings.min_bits
    if floor is None:
        floor = float(chance[: -int(COMMONEST * shuffled_bases)].max(initial=0.0))
    spans, minus = _both(*_strands(search, genome, floor))
    if corrected:
        spans = spans._replace(bits=less_mirrors(*spans, minus, genome.offsets))
    (start, end, bits), minus = spans.take(spans.bits >= floor), minus[spans.bits >= floor]
    evalue = 2 * len(genome) * chance_rate(bits, chance, shuffled_bases)
    contigs = np.searchsorted(genome.offsets, start, side="right") - 1
    circle = np.where(end > genome.offsets[contigs + 1], np.diff(genome.offsets)[contigs], 0)
    hits = Hits(start, end, minus, bits, evalue, false_discovery_rates(bits, evalue), circle)
    hits = hits.take(np.lexsort((minus, end, start)))
    default = DEFAULT_FDR if settings.min_bits is None else 1.0
    return hits.take(hits.fdr <= (default if settings.max_fdr is None else settings.max_fdr))


def _chance_bits(search: _Search, genome: Genome, corrected: bool, seed: int) -> tuple[Floats, int]:
    """The sorted scores of the hits in shuffled sequence, and the number of bases searched."""
    windows = SHUFFLED_WINDOWS // 2 if corrected else SHUFFLED_WINDOWS
    shuffled = scan_background.shuffled_sample(genome, windows, seed)
    plus, size = best_of_overlapping(search.spans(shuffled, -np.inf)), len(shuffled.tokens)
    if not corrected:
        return np.sort(plus.bits), size
    other_strand = replace(shuffled, tokens=COMPLEMENT[shuffled.tokens[::-1]])
    start, end, bits = best_of_overlapping(search.spans(other_strand, -np.inf))
    spans, minus = _both(plus, GenomeSpans(size - end, size - start, bits))
    return np.sort(less_mirrors(*spans, minus, shuffled.offsets)), 2 * size


def _both(plus: GenomeSpans, minus: GenomeSpans) -> tuple[GenomeSpans, Bools]:
    """The spans of two strands, and which are of the second."""
    return _joined([plus, minus]), np.repeat([False, True], [len(plus.bits), len(minus.bits)])


def check_alphabet(grammar: Grammar) -> None:
    if not is_nucleotide_alphabet(grammar.terminals):
        raise InputError(
            f"the grammar's terminals are {some(grammar.terminals)}, and scan needs single bases "
            "(a, c, g, and t or u). For protein or text, use 'syntagma score'."
        )


def usual_max_length(grammar: Grammar) -> int:
    """At least 70, and enough for 99.9% of the sentences that the grammar gives."""
    shortest = int(shortest_yields(grammar)[0][grammar.start])
    lengths = draw(grammar, 5000, 0, max_length=shortest + 500).corpus.lengths
    return max(70, shortest, int(np.quantile(lengths, 0.999)) if len(lengths) else 0)


def _strands(search: _Search, genome: Genome, floor: float) -> list[GenomeSpans]:
    """Each block answers for the spans whose first base is in it, and reads a margin beyond."""

    def block(place: tuple[bool, int]) -> tuple[Longs, Longs, Floats]:
        (minus, first), margin = place, search.max_length + 2
        low, high = max(0, first - margin), min(len(genome), first + BLOCK + margin)
        start, end, bits = search.spans(genome.piece(low, high, minus), floor)
        start, end = (high - end, high - start) if minus else (low + start, low + end)
        owned = (end - 1 if minus else start) // BLOCK == first // BLOCK
        return start[owned], end[owned], bits[owned]

    places = list(product((False, True), range(0, len(genome), BLOCK)))
    found = list(progress(ordered_map(block, places), "scanning", len(places)))

    def strand(minus: bool) -> GenomeSpans:
        blocks = found[len(found) // 2 :] if minus else found[: len(found) // 2]
        crossing = _across_origins(search, genome, minus, floor)
        return best_on_circles(_joined(blocks), crossing, genome.offsets)

    return list(ordered_map(strand, (False, True)))


def _joined(parts: Sequence[tuple[Longs, Longs, Floats]]) -> GenomeSpans:
    return GenomeSpans._make(map(np.concatenate, zip(*parts)))


def _across_origins(
    search: _Search, genome: Genome, minus: bool, floor: float
) -> dict[int, GenomeSpans]:
    """For each circular contig, the spans that run from its end on into its start."""
    crossing = {}
    for contig in genome.circular:
        first, last = genome.offsets[contig : contig + 2].tolist()
        reach = min(search.max_length + 2, last - first)
        if reach > 1:
            bases = genome.around(contig, last - reach, last + reach)
            start, end, bits = search.spans(genome.on_strands([bases], np.array([minus])), floor)
            start, end = (2 * reach - end, 2 * reach - start) if minus else (start, end)
            spans = GenomeSpans(start + last - reach, end + last - reach, bits)
            crossing[contig] = spans.take((start < reach) & (reach < end) & (end - start <= reach))
    return crossing


def best_on_circles(
    linear: GenomeSpans, crossing: Mapping[int, GenomeSpans], offsets: Longs
) -> GenomeSpans:
    """As `best_of_overlapping`. Spans across one origin overlap each other, so one at most wins."""
    kept, winners = best_of_overlapping(linear), []
    beaten = np.zeros(len(linear.bits), bool)
    for contig, spans in crossing.items():
        first, last = offsets[contig : contig + 2].tolist()
        rivals = kept.take((first <= kept.start) & (kept.start < last))
        for best in np.argsort(-spans.bits, kind="stable"):
            start, end = spans.start[best], spans.end[best] - last + first
            if not (
                _meets(rivals, first, last, start, end) & (rivals.bits >= spans.bits[best])
            ).any():
                winners.append(spans.take(np.array([best])))
                beaten |= _meets(linear, first, last, start, end)
                break
    return _joined([best_of_overlapping(linear.take(~beaten)), *winners]) if winners else kept


def _meets(spans: GenomeSpans, first: int, last: int, start: int, end: int) -> Bools:
    """Which spans of the contig at `first` reach past `start`, or begin before `end`."""
    return (
        (first <= spans.start) & (spans.start < last) & ((spans.end > start) | (spans.start < end))
    )


def best_of_overlapping(spans: GenomeSpans) -> GenomeSpans:
    """Greedily: the best span, then the best that overlaps none taken, and so on."""
    by_start = np.argsort(spans.start, kind="stable")
    start, end, bits = spans.start[by_start], spans.end[by_start], spans.bits[by_start]
    kept, longest = np.ones(len(bits), bool), int((end - start).max(initial=0))
    drop_overlapped(start, end, np.argsort(-bits, kind="stable"), longest, kept)
    return GenomeSpans(start[kept], end[kept], bits[kept])


def chance_rate(bits: Floats, chance: Floats, bases: int) -> Floats:
    """Hits of each score or more, a base, given the sorted scores of hits in shuffled bases."""
    counted = (len(chance) - np.searchsorted(chance, bits - 1e-9)) / bases
    if len(chance) < TAIL:  # Log-odds of s bits cannot be commoner than 2^-s.
        return np.maximum(counted, np.minimum(np.exp2(-np.maximum(bits, 0)), TAIL / bases))
    threshold = chance[-TAIL]
    scale = max(float(np.mean(chance[-TAIL:] - threshold)), 1 / np.log(2))
    fitted = TAIL / bases * np.exp(-np.maximum(bits - threshold, 0) / scale)
    return np.where(bits > threshold + 1e-9, fitted, counted)


def false_discovery_rates(bits: Floats, evalues: Floats) -> Floats:
    """For each hit, the least share of chance hits among those above any threshold it passes."""
    order = np.argsort(bits)
    passing = len(bits) - np.searchsorted(bits[order], bits[order])
    rates = np.empty(len(bits))
    rates[order] = np.minimum.accumulate(np.minimum(evalues[order] / passing, 1))
    return rates
