"""The method `motifs`: ranked motifs, and checks of them against known sites and expression."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from syntagma.base.errors import InputError, warn
from syntagma.biology.motifs.alignment import LOGOS, alignments, matrices
from syntagma.biology.motifs.background import Background
from syntagma.biology.motifs.coherence import read_expression
from syntagma.biology.motifs.discovery import Discovery, discover, mex_words
from syntagma.biology.motifs.formats import FORMATS
from syntagma.biology.motifs.index import WordIndex
from syntagma.biology.motifs.index_kernel import LONGEST
from syntagma.biology.motifs.known_sites import read_matrices
from syntagma.biology.motifs.ranking import SIGNIFICANT, score_words
from syntagma.corpus import Corpus
from syntagma.experiments.layout import folder_name
from syntagma.experiments.method import Job, Method, Results
from syntagma.experiments.variant import DEFAULT, Experiment, Variant

if TYPE_CHECKING:
    from syntagma.figures.style import Picture

EXPORTED = 100  # motifs in the BED and MEME files


def train(variant: Variant, job: Job, checkpoint: Path) -> Results:
    from syntagma.experiments.motif_checks import RANKED, Lists, check_expression, check_known

    both_strands = variant["strands"] and variant["strands"] == "both"
    index = WordIndex(variant.corpus(), both_strands)
    asked = [_word(letters, index) for letters in variant["align"]]
    if variant["known"] and not index.corpus.is_nucleotide:
        raise InputError(f"{index.corpus.source} is protein, and 'known' is for DNA. Remove it.")
    frequencies = Background(index).frequencies
    known = variant["known"] and read_matrices(variant.path("known"), frequencies)
    ids = index.corpus.ids
    expression = variant["expression"] and read_expression(variant.path("expression"), ids)

    alphas = variant["checked_alphas"] or [variant["alpha"]]
    extracted = mex_words(index, variant["eta"], max(variant["alpha"], *alphas))

    def at(alpha: float) -> list[bytes]:
        return [word for word, log_p in extracted.items() if log_p < math.log(alpha)]

    discovery = discover(index, at(variant["alpha"]), only_mex=variant["candidates"] == "mex")
    results = _described(discovery, asked)
    ranked = [motif.word.letters for motif in discovery.motifs[:RANKED]]
    by_alpha = {f"alpha={alpha:g}": at(alpha) for alpha in alphas}
    lists = Lists(ranked, by_alpha, discovery.background, variant.seed)
    if known:
        check_known(lists, known, results)
    if expression:
        check_expression(lists, expression, results)
    return results


def _word(letters: str, index: WordIndex) -> bytes:
    if not 0 < len(letters) <= LONGEST or set(letters.upper()) - set(index.alphabet):
        raise InputError(
            f"align: '{letters}' is not a word of up to {LONGEST} of {index.alphabet}."
        )
    return index.encode(letters.upper())


def _described(discovery: Discovery, asked: list[bytes]) -> Results:
    motifs, background = discovery
    index, results = background.index, Results()
    best = discovery._replace(motifs=motifs[:EXPORTED])
    results.files = {
        "motifs.tsv": "".join(FORMATS["tsv"](discovery)),
        "sites.bed": "".join(FORMATS["bed"](best)),
        "motifs.meme": "".join(FORMATS["meme"](best)),
    }
    results.metric("motifs", len(motifs))
    results.metric("significant", sum(motif.log_p < SIGNIFICANT for motif in motifs))
    aligned = [motif.word for motif in motifs[:1]]
    for letters in asked:
        (word,) = score_words([letters], background)
        if not len(word.sites.starts):
            warn(f"align: {index.decode(letters)} is nowhere in {index.corpus.source}.")
        elif not aligned or word.letters != aligned[0].letters:
            aligned.append(word._replace(letters=letters, sites=index.sites(letters)))
        for rank, motif in enumerate(motifs, 1):
            if any(member.letters == word.letters for member in (motif.word, *motif.variants)):
                results.metric("rank", rank, index.decode(letters))
    results.tables["matrices"] = matrices([motif.word for motif in motifs[:LOGOS]], background)
    results.tables["alignments"] = alignments(aligned, index)
    return results


def score(variant: Variant, outcomes: Iterable[Results]) -> Results:
    (results,) = outcomes
    return results


def draw(experiment: Experiment, tables: Mapping[str, pd.DataFrame]) -> Iterator[Picture]:
    from syntagma.figures import motif_checks, motifs
    from syntagma.figures.style import Picture, canvas

    def by_variant(table: str, stem: str) -> Iterator[tuple[pd.DataFrame, str]]:
        for variant, rows in (
            tables[table].groupby("variant", sort=False) if table in tables else ()
        ):
            yield rows, stem if variant == DEFAULT else f"{stem}-{folder_name(variant)}"

    for counts, name in by_variant("matrices", "logos"):
        figure = canvas(9, motifs.logos_height(counts))
        motifs.logos(counts, figure)
        yield Picture(name, figure, "The best motifs, with their enriched near matches.", counts)
    for rows, name in by_variant("alignments", "alignment"):
        for motif, sites in rows.groupby("motif", sort=False):
            figure = canvas(4.5 + 0.15 * len(motif), motifs.alignment_height(sites))
            motifs.alignment(sites, figure.subplots())
            yield Picture(f"{name}-{motif}", figure, f"The sites of {motif}, aligned.", sites)
    yield from (motif_checks.recovery(*each) for each in by_variant("recovery", "recovery"))
    yield from (motif_checks.enrichment(*each) for each in by_variant("coherence", "enrichment"))
    yield from (motif_checks.profiles(*each) for each in by_variant("profiles", "profiles"))


def warm_up() -> None:
    index = WordIndex(Corpus.from_sentences([f"{b}gattacag{b}" for b in "acgt"], kind="dna"))
    discover(index, mex_words(index, 0.9, 0.01))


METHOD = Method(lambda variant: [Job("all")], train, score, draw, warm_up)
