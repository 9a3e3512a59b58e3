"""A toy treebank, and slow, obvious sums over the subtypes of a known tree's nodes."""

import itertools
from collections import defaultdict

import numpy as np

from syntagma.corpus import read_corpus

NOUNS = ["fox", "owl", "hen", "dog", "cat", "elk", "ram", "bee", "ant", "eel", "yak", "emu"]


def toy_tree(random):
    """A PP goes with the noun if it starts with 'of', and with the verb if with 'near'.

    Both are tagged IN, so the treebank's own rules cannot tell where one goes.
    """

    def noun_phrase(may_have_of=True):
        adjective = "(JJ old) " * random.choice(3, p=[0.7, 0.2, 0.1])
        simple = f"(NP (DT {random.choice(['the', 'a'])}) {adjective}(NN {random.choice(NOUNS)}))"
        if may_have_of and random.random() < 0.35:
            return f"(NP {simple} (PP (IN of) {noun_phrase(False)}))"
        return simple

    place = f" (PP (IN near) {noun_phrase(False)})" if random.random() < 0.4 else ""
    verb = f"(VBD {random.choice(['saw', 'fed', 'chased'])})"
    return f"(S {noun_phrase()} (VP {verb} {noun_phrase()}{place}) (. .))"


def toy_treebank(path, size, seed):
    random = np.random.default_rng(seed)
    path.write_text("".join(f"{toy_tree(random)}\n" for _ in range(size)))
    return read_corpus(path)


def naive_counts(member, trees, leaves):
    """Expected uses of each row and of each unit of the lexicon, by trying every labelling."""
    probabilities = member.probabilities().astype(float)
    emissions = member.emissions().reshape(-1, probabilities.shape[1]).astype(float)
    row_of = {tuple(row): number for number, row in enumerate(member.rows.T.tolist())}
    counts, word_counts = np.zeros_like(probabilities), np.zeros_like(emissions)
    for first, end in itertools.pairwise(trees.offsets.tolist()):
        nodes, sums, total = range(first, end), defaultdict(float), 0.0
        choices = (range(len(member.paths[trees.symbols[node]])) for node in nodes)
        for labelling in itertools.product(*choices):
            subtype, used = dict(zip(nodes, labelling)), []
            for node in nodes:
                if trees.rules[node] < 0:
                    used.append((False, leaves[node], subtype[node]))
                    continue
                right = subtype[node + trees.rights[node]] if trees.rights[node] else 0
                row = row_of[trees.rules[node], subtype[node + trees.lefts[node]], right]
                used.append((True, row, subtype[node]))
            weight = np.prod([(probabilities if rule else emissions)[i, j] for rule, i, j in used])
            total += weight
            for key in used:
                sums[key] += weight
        for (is_rule, i, j), weight in sums.items():
            (counts if is_rule else word_counts)[i, j] += weight / total
    return counts, word_counts[:-1]
