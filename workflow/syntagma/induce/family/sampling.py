"""Which sequences a family is learned from."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from syntagma.base.arrays import Longs
from syntagma.base.errors import InputError, advice
from syntagma.base.seeds import derive
from syntagma.corpus import Corpus

LONGEST = 1000  # bases in a sequence
MOST = 10_000  # sequences
SEARCHED = 100  # of them
_WORD = 12
_SHARED = 0.7  # of its words, for a sequence to be a near-copy of another


def check_family(corpus: Corpus) -> Corpus:
    """The sequences that are not empty, if a family can be learned from them."""
    if not corpus.is_nucleotide:
        raise InputError(
            f"{corpus.source}: a family is learned from RNA or DNA, and this was read as "
            f"{corpus.kind}. Choose another kind."
            + advice("If these are bases", "tokens", "nucleotides")
        )
    if corpus.lengths.max(initial=0) > LONGEST:
        raise InputError(
            f"{corpus.place(int(corpus.lengths.argmax()))} has {corpus.lengths.max():,} bases, and "
            f"a family's may have {LONGEST:,}. Cut the sequences down to the RNA itself."
        )
    filled = corpus.take(corpus.lengths > 0)
    if not 0 < len(filled) <= MOST:
        raise InputError(
            f"{corpus.source} has {len(filled):,} sequences, and a family is learned from 1 to "
            f"{MOST:,}. Give that many."
        )
    return filled


def representatives(corpus: Corpus, seed: int, most: int = SEARCHED) -> Longs:
    """A random sample in the corpus's order. Its second half has no near-copies, if it can."""
    if len(corpus) <= most:
        return np.arange(len(corpus))
    order = np.random.default_rng(derive(seed, "sample")).permutation(len(corpus)).tolist()
    chosen = {index: _words(corpus, index) for index in order[: most // 2]}
    for index in order[most // 2 : 20 * most]:
        words = _words(corpus, index)
        if all(len(words & other) <= _SHARED * len(words) for other in chosen.values()):
            chosen[index] = words
        if len(chosen) == most:
            break
    return np.sort(list(chosen))


def _words(corpus: Corpus, index: int) -> set[bytes]:
    bases = corpus[index].astype(np.uint8)
    return {word.tobytes() for word in sliding_window_view(bases, min(_WORD, len(bases)))}
