"""How often `syntagma motifs` puts a planted motif first, and its CPU time, beside word counting.

The peer is the usual first try: the commonest word, on both strands, when told the motif's length.
"""

import sys
import time
from collections import Counter
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parent.parent / "biology"))

from planting import DNA, PROTEIN, plant, random_sequences, reverse_complement

from syntagma.biology.motifs.discovery import discover, mex_words
from syntagma.biology.motifs.index import WordIndex
from syntagma.corpus.read import parse_corpus

AT_RICH = [0.35, 0.15, 0.15, 0.35]
# alphabet, frequencies, sequences, their length, the motif's, sites, mutations in each, trials
CASES = [
    (DNA, None, 10, 100, 8, 6, 0, 20),
    (DNA, AT_RICH, 50, 200, 8, 15, 0, 20),
    (DNA, None, 20, 200, 12, 20, 1, 20),
    (DNA, None, 30, 200, 15, 30, 2, 20),
    (DNA, AT_RICH, 1000, 500, 10, 60, 0, 2),
    (PROTEIN, None, 8, 60, 5, 5, 0, 20),
    (PROTEIN, None, 30, 200, 8, 20, 2, 20),
    (PROTEIN, None, 1000, 400, 6, 20, 0, 2),
]


def ours(sequences, width):
    index = WordIndex(parse_corpus("".join(f">{i}\n{s}\n" for i, s in enumerate(sequences))))
    return index.decode(discover(index, mex_words(index, 0.9, 0.01)).motifs[0].word.letters)


def commonest(sequences, width):
    if set(sequences[0]) <= set(DNA):
        sequences = [*sequences, *map(reverse_complement, sequences)]
    words = Counter(s[i : i + width] for s in sequences for i in range(len(s) - width + 1))
    return words.most_common(1)[0][0]


def main():
    ours(random_sequences(np.random.default_rng(0), DNA, 20, 200), 7)  # loads the kernels
    print("letters\tsequences\tmotif\tsites\tmutations\ttrials\tours\tCPU s\tcommonest\tCPU s")
    for alphabet, frequencies, count, length, width, sites, mutations, trials in CASES:
        hits, seconds = Counter(), Counter()
        for seed in range(1000, 1000 + trials):
            rng = np.random.default_rng(seed)
            (motif,) = random_sequences(rng, alphabet, 1, width)
            sequences = random_sequences(rng, alphabet, count, length, frequencies)
            turn = 0.5 if alphabet == DNA else 0
            sequences = plant(rng, sequences, motif, sites, mutations, alphabet, turn)
            for finder in (ours, commonest):
                start = time.process_time()
                hits[finder] += finder(sequences, width) in (motif, reverse_complement(motif))
                seconds[finder] += (time.process_time() - start) / trials
        scores = (f"{hits[finder]}\t{seconds[finder]:.2f}" for finder in (ours, commonest))
        name = "protein" if alphabet == PROTEIN else "AT-rich DNA" if frequencies else "DNA"
        print(name, f"{count} x {length}", width, sites, mutations, trials, *scores, sep="\t")


if __name__ == "__main__":
    main()
