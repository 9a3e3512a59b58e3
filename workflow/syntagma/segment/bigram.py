"""The default segmenter: MEX's motifs, re-segmented and pruned under a bigram model of words."""

import numpy as np

from syntagma.adios import distil
from syntagma.base.arrays import Bools, Floats
from syntagma.base.progress import progress
from syntagma.base.ragged import positions
from syntagma.base.records import records
from syntagma.corpus import Corpus
from syntagma.segment import bigram_kernels as kernels
from syntagma.segment.bigram_kernels import LONGEST_WORD, Prior, Stream, Table, WordTable
from syntagma.segment.collocations import split_collocations
from syntagma.segment.mex import ALPHAS, ETA, word_starts
from syntagma.segment.stream import Letters

PRIOR = Prior(bigram_discount=0.75, bigram_strength=10.0, word_discount=0.3, word_strength=100.0)
SWEEPS = 15
BURN_IN = 8
REVISE_EVERY = 2
SPLITTING_ROUNDS = 2


def empty_table(entries: int) -> Table:
    size = 1 << (3 * entries + 1024).bit_length()
    return Table(np.zeros(size, dtype=np.int64), np.zeros(size, dtype=np.int32))


def counted(text: Letters, cuts: Bools) -> tuple[WordTable, Stream, Prior, Bools]:
    """The model of the words as they stand: the first arguments of each kernel."""
    spelt = text.spelt_lexicon(cuts)
    stream, trie = text.stream(spelt), empty_table(2 * len(spelt))
    counts = records(len(trie.keys), "uses followers leaders")
    totals = records(1, "nodes slots types pairs")[0]
    lexicon = WordTable(trie, empty_table(int(cuts.sum())), counts, totals)
    kernels.count_words(lexicon, stream, PRIOR, cuts, 1, len(text.letters) - 1, kernels.ADD)
    return lexicon, stream, PRIOR, cuts


def run_chain(text: Letters, cuts: Bools, seed: int) -> Floats:
    """How often each site is cut, once the chain has settled."""
    random = np.random.default_rng(seed)
    into_word = np.arange(len(cuts)) - np.flatnonzero(cuts)[np.cumsum(cuts) - 1]
    cuts = into_word % LONGEST_WORD == 0
    votes = np.zeros(len(cuts))
    for step in progress(range(SWEEPS), "sweeps"):
        if step < BURN_IN and step % REVISE_EVERY == 0:
            sites, groups = text.alike_sites(cuts, random)
            while len(groups) > 1:
                groups = groups[kernels.revise(*counted(text, cuts), sites, groups) :]
        position, draws = 1, random.random(len(text.letters))
        while position < len(text.letters):
            position = kernels.sweep(*counted(text, cuts), draws, position)
        if step >= BURN_IN:
            votes += cuts
    return votes / (SWEEPS - BURN_IN)


def segment(corpus: Corpus, seed: int = 0) -> Bools:
    """Where the words start. A line that recurs is counted once, and always split alike."""
    sentences = corpus.sentences()
    lines = Corpus.from_sentences(filter(None, dict.fromkeys(sentences)), kind="letters")
    letters = np.insert(lines.tokens + 1, lines.offsets, 0)
    places, cuts = np.flatnonzero(letters), np.ones(len(letters) + 1, dtype=bool)
    cuts[places] = word_starts(distil(lines, ETA, ALPHAS[:1], procedure="thesis")[0])
    starts = run_chain(Letters(letters), cuts, seed)[places] >= 0.5
    for _ in range(SPLITTING_ROUNDS):
        starts = split_collocations(lines, starts)
    offsets = dict(zip(lines.sentences(), lines.offsets.tolist()))
    first = np.array([offsets.get(line, 0) for line in sentences])
    return starts[positions(first, first + corpus.lengths)]
