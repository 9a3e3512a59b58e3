"""The best motifs' matrices and aligned sites, as tables to draw from (Solan 2006, Figure 4.16)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from syntagma.biology.motifs.background import Background
from syntagma.biology.motifs.consensus import count_matrix
from syntagma.biology.motifs.index import WordIndex
from syntagma.biology.motifs.ranking import Word

FLANK = 10
LOGOS = 9


def matrices(words: Sequence[Word], background: Background) -> pd.DataFrame:
    """`motif, position, letter, count`."""
    index = background.index
    rows = [
        (index.decode(word.letters), position + 1, index.alphabet[letter], count)
        for word in words
        for (position, letter), count in np.ndenumerate(count_matrix(word, background))
    ]
    return pd.DataFrame(rows, columns=["motif", "position", "letter", "count"])


def alignments(words: Sequence[Word], index: WordIndex) -> pd.DataFrame:
    """A row a site, read as the motif reads: `motif, id, start, strand, left, site, right`."""
    rows = []
    for word in words:
        name, (starts, reverse) = index.decode(word.letters), word.sites
        for sequence, start, turned in zip(index.sequences(starts), starts, reverse):
            text = index.flanked(start, len(name), turned, FLANK)
            strand = "-" if turned else "+"
            place = index.corpus.ids[sequence], start - index.firsts[sequence], strand
            parts = text[:FLANK].strip(), text[FLANK:-FLANK], text[-FLANK:].strip()
            rows.append((name, *place, *parts))
    return pd.DataFrame(rows, columns=["motif", "id", "start", "strand", "left", "site", "right"])
