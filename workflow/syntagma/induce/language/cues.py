"""Where phrases are likely to end, from what needs no trees: a phrase ends as a sentence may end.

A word that never ends a sentence, or a very common one, seldom ends a phrase. Where heads come
last, everything is mirrored.
"""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints
from syntagma.chart.factored.kernels import Reals
from syntagma.chart.factored.sums import wide_spans
from syntagma.induce.language.prepared import Prepared, Rows

IMAGINARY_USES = 10
LEAST_RATE = np.exp(-4)
COMMON = 1 / 1000  # of all words
ARTICLE_STARTS = 0.15  # an article's least rate of starting a sentence
ARTICLE_ENDS = 0.2  # its greatest rate of ending one
ARTICLE_FOLLOWERS = 0.4  # the greatest commonness of the words after it, against the usual
# Trees tip quickly from leaning all one way to all the other. To keep them between, a learner
# strengthens its cue as the share of phrases that stop short exceeds SHORT * log2(words / 2).
SHORT, STEERING, MEMORY = 0.14, 0.8, 0.9


class Cue(NamedTuple):
    """How one learner weighs the evidence. The first four are powers, and 0 ignores that kind."""

    word: float  # how often the span's last word ends a sentence
    group: float  # the same, leaning on its class
    rarity: float  # how rare that word is
    stranding: float  # against starting on a word that would better end the phrase before
    mean: float  # the mean weight of a span that stops short; the lower, the more trees lean
    steered: bool = True


def rates(text: Prepared, at_edge: Floats, classes: Ints | None = None) -> Floats:
    """[unit]: its share of the edges over its share of all words, smoothed, and at most 1."""
    uses, usual = text.units.uses, max(at_edge.sum(), 1) / len(text.places)
    prior = usual
    if classes is not None:
        of_class = (np.bincount(classes, at_edge) + usual) / (np.bincount(classes, uses) + 1)
        prior = of_class[classes]
    smoothed = (at_edge + IMAGINARY_USES * prior) / (uses + IMAGINARY_USES)
    return np.clip(smoothed / usual, LEAST_RATE, 1)


def commonness(text: Prepared) -> Floats:
    """[unit]: 0 for a rare word, and growing as the log of a common one's frequency."""
    return np.log1p(np.where(text.units.is_form, 1, text.units.uses) / (COMMON * len(text.places)))


def articles(text: Prepared, classes: Ints) -> Bools:
    """[unit]: words that start sentences, never end them, and are followed by rare words.

    Linguists draw no bracket around what such a word introduces: [the old dog].
    """
    common, (offsets, followers, counts) = commonness(text), text.bigrams.following
    size, usual = len(text.units.names), common[text.words].mean()
    leaders = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
    inner = (followers < text.units.n_words) & (leaders < text.units.n_words)
    after = np.bincount(leaders[inner], (counts * common[followers])[inner], size)
    after = (after + 5 * usual) / (np.bincount(leaders[inner], counts[inner], size) + 5)
    return (
        (rates(text, text.firsts, classes) > ARTICLE_STARTS)
        & (rates(text, text.lasts, classes) < ARTICLE_ENDS)
        & (after < ARTICLE_FOLLOWERS * usual)
    )


class SpanCue:
    """A cue's weights for the spans of a text. `sample` sets their mean."""

    def __init__(self, text: Prepared, cue: Cue, classes: Ints, sample: list[Rows]) -> None:
        self.mirrored, self.stranding = text.heads_last, cue.stranding
        self.steering = STEERING if cue.steered and not self.mirrored else 0.0
        self.excess, self.phrases = 0.0, 1.0
        at_edge = text.firsts if self.mirrored else text.lasts
        self.ends = rates(text, at_edge, classes)
        self.closing = rates(text, at_edge) ** cue.word * self.ends**cue.group
        self.closing *= np.exp(-cue.rarity * commonness(text))
        total = count = 0.0
        for rows in sample:
            opening, closing = self._sides(rows.units[:, ::-1] if self.mirrored else rows.units)
            total += float((opening.cumsum(axis=1)[:, :-2] * closing[:, 1:-1]).sum())
            count += len(opening) * (opening.shape[1] - 1) * (opening.shape[1] - 2) / 2
        self.closing *= cue.mean * count / total if total else 1.0

    def _sides(self, units: Ints) -> tuple[Floats, Floats]:
        """What a span pays for starting, and for ending, on each word."""
        ends = self.ends[units]
        opening = np.ones(units.shape)
        opening[:, :-1] = np.exp(-self.stranding * ends[:, :-1] * (1 - ends[:, 1:]))
        return opening, self.closing[units]

    def weights(self, rows: Rows) -> Floats:
        """[row, span]. A span that ends with the sentence, or at a pause, pays nothing for it."""
        way = np.s_[:, ::-1] if self.mirrored else np.s_[:, :]
        opening, closing = self._sides(rows.units[way])
        closing *= np.exp(-self.steering * self.excess / self.phrases)
        closing[:, -1] = 1.0
        closing[:, :-1][rows.pauses[way]] = 1.0
        on_first, on_last = (closing[way], opening[way]) if self.mirrored else (opening, closing)
        starts, ends = wide_spans(rows.units.shape[1])
        return on_first[:, starts] * on_last[:, ends - 1]

    def steer(self, rows: Rows, posteriors: Reals) -> None:
        """Take note of a batch's posteriors, [row, span]."""
        count, length = rows.units.shape
        phrases, short = count * (length - 2), posteriors[:, wide_spans(length)[1] < length].sum()
        excess = np.nan_to_num(float(short) - phrases * SHORT * np.log2(length / 2))
        self.excess, self.phrases = MEMORY * self.excess + excess, MEMORY * self.phrases + phrases
