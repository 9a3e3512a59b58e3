"""The study `motifs`: ranked motifs, and checks of them against known sites and expression."""

import math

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
from syntagma.experiments.stages.findings import Findings
from syntagma.experiments.studies.motif_checks import RANKED, Lists, check_expression, check_known
from syntagma.experiments.variant import Variant

EXPORTED = 100  # motifs in the BED and MEME files


def run(variant: Variant, part: int) -> Findings:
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
    findings = _described(discovery, asked)
    ranked = [motif.word.letters for motif in discovery.motifs[:RANKED]]
    by_alpha = {f"alpha={alpha:g}": at(alpha) for alpha in alphas}
    lists = Lists(ranked, by_alpha, discovery.background, variant.seed)
    if known:
        check_known(lists, known, findings)
    if expression:
        check_expression(lists, expression, findings)
    return findings


def _word(letters: str, index: WordIndex) -> bytes:
    if not 0 < len(letters) <= LONGEST or set(letters.upper()) - set(index.alphabet):
        raise InputError(
            f"align: '{letters}' is not a word of up to {LONGEST} of {index.alphabet}."
        )
    return index.encode(letters.upper())


def _described(discovery: Discovery, asked: list[bytes]) -> Findings:
    motifs, background = discovery
    index, findings = background.index, Findings()
    best = discovery._replace(motifs=motifs[:EXPORTED])
    findings.files = {
        "motifs.tsv": "".join(FORMATS["tsv"](discovery)),
        "sites.bed": "".join(FORMATS["bed"](best)),
        "motifs.meme": "".join(FORMATS["meme"](best)),
    }
    findings.metric("motifs", len(motifs))
    findings.metric("significant", sum(motif.log_p < SIGNIFICANT for motif in motifs))
    aligned = [motif.word for motif in motifs[:1]]
    for letters in asked:
        (word,) = score_words([letters], background)
        if not len(word.sites.starts):
            warn(f"align: {index.decode(letters)} is nowhere in {index.corpus.source}.")
        elif not aligned or word.letters != aligned[0].letters:
            aligned.append(word._replace(letters=letters, sites=index.sites(letters)))
        for rank, motif in enumerate(motifs, 1):
            if any(member.letters == word.letters for member in (motif.word, *motif.variants)):
                findings.metric("rank", rank, index.decode(letters))
    findings.tables["matrices"] = matrices([motif.word for motif in motifs[:LOGOS]], background)
    findings.tables["alignments"] = alignments(aligned, index)
    return findings


def warm_up() -> None:
    index = WordIndex(Corpus.from_sentences([f"{b}gattacag{b}" for b in "acgt"], kind="dna"))
    discover(index, mex_words(index, 0.9, 0.01))
