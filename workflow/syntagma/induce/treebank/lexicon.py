"""Which tags a word may have, and what a rare or new word borrows from others of its form.

A word class holds the words of one tag and one form, such as the NNs that end in -ing. Under a
common word's tag, subtypes write it directly. They reach a rarer word only through its class.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.chart.latent.forest import Singles
from syntagma.grammar.new_words import folded, forms_of, guess_name, unknown_name
from syntagma.induce.treebank.binary import BinaryTrees

RARE = 3  # uses of a word that shows what new words are like
LEAST_OF_A_FORM = 10  # rare words
LEAST_OF_A_CLASS = 10  # words
LEAST_DIRECT = 3  # uses of a word under a tag
FORM_PRIOR = 3.0  # imaginary words of a form, which are like those of the next shorter one
TAG_PRIOR = 0.3  # imaginary uses of a word, which are like those of its form
CASE_PRIOR = 1.0  # imaginary uses of a word, which are like those of its other casings
LEAST_TAG_SHARE = 0.02  # of a word's uses, for a tag that it was not seen with
LEAST_GUESS_SHARE = 0.002  # of a form's uses, for a tag that a new word may have
CLASS_PRIOR = 2.0  # imaginary uses of a word under a tag, which are like those of its class
SUBTYPE_PRIOR = 3.0  # imaginary uses of a class, which are like those of its tag


class Lexicon(NamedTuple):
    """An *entry* is a spelling under a tag, and is *direct* if subtypes write it themselves.

    A *unit* is what a subtype chooses among: the word classes, and then the direct entries.
    """

    spellings: list[str]  # the corpus's vocabulary, then the guesses that new words match
    unknown: str
    forms: list[str]  # [class]
    words: Longs  # [entry]: its spelling
    classes: Longs  # [entry]
    units: Longs  # [entry]
    shared: Floats  # [entry]: its uses that go through its class
    tags: Longs  # [unit]
    uses: Floats  # [unit]: of the class, or those of the entry that are direct
    direct: Longs  # the entries that are units

    def leaves(self, trees: BinaryTrees) -> Ints:
        """Each node's unit; -1 for a phrase. An unknown pairing gets the one after the last."""
        size = len(trees.categories)
        keys = np.append(self.words * size + self.tags[self.classes], 2**62)
        wanted = trees.words.astype(np.int64) * size + trees.symbols
        places = keys.searchsorted(wanted)
        units = np.where(keys[places] == wanted, np.append(self.units, 0)[places], len(self.tags))
        return np.where(trees.words < 0, -1, units).astype(np.int32)

    def smoothed(self, counts: Singles) -> Floats:
        """[unit, subtype]: `uses`, shared out among subtypes in the light of their `counts`."""
        n_classes, classes = len(self.forms), self.classes[self.direct]
        own, totals = counts[n_classes:], counts[n_classes:].sum(axis=1, keepdims=True)
        lent = self.shared[self.direct] / (self.shared[self.direct] + self.uses[n_classes:])
        of_class = counts[:n_classes] + sums_by(classes, own * lent[:, None], n_classes)
        of_tag = sums_by(self.tags, counts, int(self.tags.max()) + 1)[self.tags[:n_classes]]
        of_tag = _rows_to_one(of_tag)
        of_class = _rows_to_one(of_class + SUBTYPE_PRIOR * of_tag)
        return np.vstack([of_class, own / totals]) * self.uses[:, None]

    def emissions(self, counts: Singles) -> Floats:
        """[unit, subtype]: the probability of the class, or of the word by either way."""
        uses, n_classes = self.smoothed(counts), len(self.forms)
        totals = sums_by(self.tags, uses, int(self.tags.max()) + 1)[self.tags]
        classes = self.classes[self.direct]
        uses[n_classes:] += uses[classes] * (self.shared[self.direct] / self.uses[classes])[:, None]
        return uses / (totals + 1e-30)


def sums_by(groups: Longs, rows: np.ndarray, count: int) -> Floats:
    """The sum of the rows in each of `count` groups."""
    places = np.arange(len(groups))
    return csr_array((np.ones(len(groups)), (groups, places)), (count, len(groups))) @ rows


def _rows_to_one(rows: Floats) -> Floats:
    return rows / (rows.sum(axis=1, keepdims=True) + 1e-300)


def lexicon_of(trees: BinaryTrees, vocabulary: Sequence[str]) -> Lexicon:
    """The lexicon of the words in `trees`. Other words of the vocabulary get no entries."""
    is_tag = trees.words >= 0
    tags, columns = np.unique(trees.symbols[is_tag], return_inverse=True)
    used, rows = np.unique(trees.words[is_tag], return_inverse=True)
    seen = np.zeros((len(used), len(tags)))
    np.add.at(seen, (rows, columns), trees.node_weights[is_tag])
    words = [vocabulary[word] for word in used.tolist()]
    forms, of_word, guessed = _forms(words, seen)
    expected = seen + _unseen(words, seen, guessed[of_word])
    # Good and Turing: new words are about as common as those seen once.
    new = np.bincount(of_word[seen.sum(axis=1) <= 1], minlength=len(forms)) + 0.5
    is_likely = guessed >= np.minimum(LEAST_GUESS_SHARE, guessed.max(axis=1, keepdims=True))
    expected = np.vstack([expected, np.where(is_likely, new[:, None] * guessed, 0.0)])
    seen = np.vstack([seen, np.zeros_like(guessed)])

    rows, columns = expected.nonzero()
    counts, of_entry = seen[rows, columns], np.append(of_word, np.arange(len(forms)))[rows]
    class_sizes = sums_by(of_word, seen[: len(used)] > 0, len(forms))
    of_entry[class_sizes[of_entry, columns] < LEAST_OF_A_CLASS] = 0
    keys, classes = np.unique(columns * len(forms) + of_entry, return_inverse=True)
    direct, units = np.flatnonzero(counts >= LEAST_DIRECT), classes.copy()
    units[direct] = len(keys) + np.arange(len(direct))
    own, shared = counts[direct] ** 2 / (counts[direct] + CLASS_PRIOR), expected[rows, columns]
    shared[direct] -= own
    unknown = unknown_name(vocabulary)
    return Lexicon(
        [*vocabulary, *(guess_name(unknown, form) for form in forms)],
        unknown,
        [forms[form] for form in (keys % len(forms)).tolist()],
        np.append(used, len(vocabulary) + np.arange(len(forms))).astype(np.int64)[rows],
        classes,
        units,
        shared,
        tags[np.append(keys // len(forms), columns[direct])].astype(np.int64),
        np.append(np.bincount(classes, shared), own),
        direct,
    )


def _forms(words: list[str], seen: Floats) -> tuple[list[str], Longs, Floats]:
    """The forms that enough rare words share, "" first; each word's; and each form's tags."""
    totals = seen.sum(axis=1)
    rare = np.flatnonzero(totals <= max(RARE, totals.min())).tolist()
    options = [[*forms_of(word), ""] for word in words]
    sharing = Counter(form for word in rare for form in options[word])
    forms = ["", *sorted(form for form, n in sharing.items() if form and n >= LEAST_OF_A_FORM)]
    numbers = {form: number for number, form in enumerate(forms)}
    chains = [[numbers[form] for form in each if form in numbers] for each in options]
    counts, shares = np.zeros((len(forms), seen.shape[1])), _rows_to_one(seen)
    broader: dict[int, int] = {}
    for word in rare:
        counts[chains[word]] += shares[word]
        for narrow, broad in zip(chains[word][-2::-1], chains[word][::-1]):
            broader.setdefault(narrow, broad)
    guessed = _rows_to_one(counts)
    for narrow, broad in broader.items():
        mixed = counts[narrow] + FORM_PRIOR * guessed[broad]
        guessed[narrow] = mixed / mixed.sum()
    return forms, np.array([chain[0] for chain in chains]), guessed


def _unseen(words: list[str], seen: Floats, guessed: Floats) -> Floats:
    """[word, tag]: imaginary uses, by a word's form and by its spellings in another case."""
    groups = np.unique([folded(word) for word in words], return_inverse=True)[1]
    others = sums_by(groups, seen, len(words))[groups] - seen
    by_case = CASE_PRIOR * others / (others.sum(axis=1, keepdims=True) + 1)
    imagined = by_case + TAG_PRIOR * guessed
    is_kept = (seen > 0) | (imagined >= LEAST_TAG_SHARE * (seen + imagined).sum(axis=1)[:, None])
    return np.where(is_kept, imagined, 0.0)
