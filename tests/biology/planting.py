"""Random sequences with a known motif in some of them."""

DNA, PROTEIN = "ACGT", "ACDEFGHIKLMNPQRSTVWY"


def reverse_complement(word):
    return word.translate(str.maketrans("ACGT", "TGCA"))[::-1]


def random_sequences(rng, alphabet, count, length, frequencies=None):
    return ["".join(row) for row in rng.choice(list(alphabet), (count, length), p=frequencies)]


def plant(rng, sequences, motif, sites, mutations=0, alphabet=DNA, turn=0.0):
    """One site in each of the first sequences, on the other strand with probability `turn`."""
    planted = list(sequences)
    for i in range(sites):
        site = list(motif)
        for place in rng.choice(len(motif), mutations, replace=False):
            site[place] = rng.choice([letter for letter in alphabet if letter != site[place]])
        word = reverse_complement("".join(site)) if rng.random() < turn else "".join(site)
        start = rng.integers(len(planted[i]) - len(motif) + 1)
        planted[i] = planted[i][:start] + word + planted[i][start + len(motif) :]
    return planted


def write_fasta(path, sequences):
    path.write_text("".join(f">s{i}\n{sequence}\n" for i, sequence in enumerate(sequences)))
    return path
