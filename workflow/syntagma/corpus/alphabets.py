"""The letters of nucleotide and protein sequences."""

# What each IUPAC code stands for, in DNA's letters.
IUPAC = {
    "a": "a", "c": "c", "g": "g", "t": "t", "u": "t", "n": "acgt", "x": "acgt",
    "r": "ag", "y": "ct", "s": "cg", "w": "at", "k": "gt", "m": "ac",
    "b": "cgt", "d": "agt", "h": "act", "v": "acg",
}  # fmt: skip
AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"
AMBIGUOUS_RESIDUES = {"B": "DN", "Z": "EQ", "J": "IL", "X": AMINO_ACIDS}

# The letters that every corpus of a kind has, at the start of its vocabulary.
LETTERS = {"dna": "acgt", "rna": "acgu", "protein": AMINO_ACIDS}
