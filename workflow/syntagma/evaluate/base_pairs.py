"""How well predicted base pairs match known ones, beside no pairs and one long hairpin."""

from collections import defaultdict

import numpy as np

from syntagma.base.arrays import Ints
from syntagma.base.errors import InputError, some
from syntagma.corpus import Corpus
from syntagma.corpus.corpus import UNKNOWN, UNPAIRED
from syntagma.corpus.pairs import SHORTEST_LOOP
from syntagma.evaluate.matches import Matches, accuracy

_CANONICAL = {"au", "ua", "cg", "gc", "gu", "ug"}
_SAME_SEQUENCES = "Give a structure for each gold sequence, under its id or in the same order."


def pair_matches(gold: Ints, predicted: Ints) -> Matches:
    """From one sequence's partners. A pair between two bases of unknown structure is not judged."""
    positions = np.arange(len(gold))
    known, found = gold > positions, predicted > positions
    found &= (gold != UNKNOWN) | (gold[np.maximum(predicted, 0)] != UNKNOWN)
    return Matches(int((known & (gold == predicted)).sum()), int(known.sum()), int(found.sum()))


def compare_pairs(gold: Corpus, predicted: Corpus) -> dict[str, float]:
    """Scores by name (docs/compare.md). Plain `f1` is a mean over sequences.

    Both corpora hold the same sequences, with their `partners`. A gold sequence whose structure
    is unknown is not scored, and a predicted one is a failure, which has no pairs.
    """
    matches: dict[str, list[Matches]] = defaultdict(list)
    failed = 0
    for ours, theirs in enumerate(_order(gold, predicted)):
        bases = _bases(gold, ours)
        if bases != _bases(predicted, theirs):
            raise InputError(
                f"{predicted.place(theirs)} is not the sequence of {gold.place(ours)}. "
                + _SAME_SEQUENCES
            )
        known, found = gold.partners_of(ours), predicted.partners_of(theirs)
        if (known != UNKNOWN).any():
            failed += bool((found == UNKNOWN).all())
            matches[""].append(pair_matches(known, found))
            matches["unpaired_"].append(pair_matches(known, np.full_like(known, UNPAIRED)))
            matches["hairpin_"].append(pair_matches(known, _hairpin(bases)))
    if not matches:
        raise InputError(f"{gold.source} has no known structure. Give one under each sequence.")
    scores: dict[str, float] = {}
    for prefix, rows in matches.items():
        scores |= accuracy(rows, prefix)
    return scores | {"sequences": len(gold), "scored": len(matches[""]), "failed": failed}


def _bases(corpus: Corpus, index: int) -> str:
    return corpus.text(index).replace("t", "u")


def _order(gold: Corpus, predicted: Corpus) -> list[int]:
    """Where each gold sequence is among the predicted: by its id if that tells, or by its place."""
    places = {name: index for index, name in enumerate(predicted.ids)}
    if len(gold) != len(predicted):
        names = set(gold.ids)
        odd = [name for name in gold.ids + predicted.ids if name not in names or name not in places]
        raise InputError(
            f"{gold.source} has {len(gold):,} sequences and {predicted.source} has "
            f"{len(predicted):,}{f' (only one has {some(odd, 3)})' if odd else ''}. "
            + _SAME_SEQUENCES
        )
    if len(places) == len(gold) and places.keys() == set(gold.ids):
        return [places[name] for name in gold.ids]
    return list(range(len(gold)))


def _hairpin(bases: str) -> Ints:
    """The sequence folded in half: the first base with the last, and so on, where they can pair."""
    partners = np.full(len(bases), UNPAIRED, np.int32)
    for left in range((len(bases) - SHORTEST_LOOP) // 2):
        right = len(bases) - 1 - left
        if bases[left] + bases[right] in _CANONICAL:
            partners[left], partners[right] = right, left
    return partners
