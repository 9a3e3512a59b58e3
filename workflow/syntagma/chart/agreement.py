"""From a corpus's known trees or base pairs to a guide that every derivable sequence can follow."""

from collections.abc import Callable

import numpy as np

from syntagma.base.arrays import Bools, Floats, Ints
from syntagma.base.errors import InputError, advice, note, warn
from syntagma.chart.accuracy_kernels import best_pairs
from syntagma.chart.encoding import check_lengths, encode, naming_records
from syntagma.chart.guides import Guide, GuidedEngine
from syntagma.chart.parser import parser_for
from syntagma.chart.scoring import accepts
from syntagma.corpus import Corpus
from syntagma.corpus.corpus import UNKNOWN, UNPAIRED
from syntagma.corpus.pairs import left_ends
from syntagma.corpus.tree import words_and_spans
from syntagma.grammar import Grammar

CROSSING = 1e-6  # the weight of a span that crosses a bracket, in a tree that no parse agrees with


def has_structures(corpus: Corpus) -> bool:
    return any(corpus.trees) or (
        corpus.partners is not None and bool((corpus.partners != UNKNOWN).any())
    )


def note_unused_structures(corpus: Corpus) -> None:
    if has_structures(corpus):
        known = "trees" if corpus.trees else "base pairs"
        note(
            f"{corpus.source} has {known}, which are ignored.{advice('To use them', 'structures')}"
        )


def guide_for(grammar: Grammar, corpus: Corpus) -> Guide:
    """What the grammar cannot derive is relaxed, with a warning, and the rest still holds."""
    if not has_structures(corpus):
        raise InputError(
            f"{corpus.source} has no known structures. Give Penn trees, or base pairs as "
            "dot-brackets, Stockholm, CT or BPSEQ; or do without 'structures'."
        )
    check_lengths(corpus)
    with naming_records(corpus):
        return _tree_guide(grammar, corpus) if corpus.trees else _pair_guide(grammar, corpus)


def _disagreeing(grammar: Grammar, corpus: Corpus, guide: Guide) -> Bools:
    """The sequences with no parse that the guide allows."""
    text = encode(grammar, corpus)
    return parser_for(grammar, guide).bits(text, "checking structures") == -np.inf


def _report(corpus: Corpus, affected: Bools, what: str) -> None:
    if affected.any():
        first = corpus.place(int(affected.argmax()))
        warn(f"{affected.sum():,} of {len(corpus):,} structures {what} (first: {first}).")


def _tree_guide(grammar: Grammar, corpus: Corpus) -> Guide:
    def weights(floors: Floats) -> Callable[[int], Floats]:
        return lambda index: np.where(crossing(corpus, index), floors[index], 1.0)

    failed = _disagreeing(grammar, corpus, Guide(weights(np.zeros(len(corpus)))))
    failed[failed] = accepts(grammar, corpus.take(failed))
    _report(corpus, failed, "agree with no parse, so count the parses that cross fewest brackets")
    return Guide(weights(np.where(failed, CROSSING, 0.0)))


def crossing(corpus: Corpus, index: int) -> Bools:
    """[start, end]: whether a span overlaps a known bracket without either holding the other."""
    size = corpus.lengths[index] + 1
    crosses = np.zeros((size, size), bool)
    for _, start, end in words_and_spans(corpus.trees[index])[1]:
        crosses[:start, start + 1 : end] = crosses[start + 1 : end, end + 1 :] = True
    return crosses


def _pair_guide(grammar: Grammar, corpus: Corpus) -> Guide:
    known = [corpus.partners_of(index) for index in range(len(corpus))]
    flat = [nested(partners) for partners in known]
    knotted = np.array([not np.array_equal(*both) for both in zip(known, flat)])
    _report(corpus, knotted, "have pseudoknots, whose crossing pairs are taken as unpaired")
    failed = _disagreeing(grammar, corpus, Guide(partners=np.concatenate(flat)))
    lost = 0
    for index in np.flatnonzero(failed).tolist():
        sequence, before = corpus.take([index]), flat[index]
        flat[index] = _derivable(grammar, sequence, before)
        if (flat[index] == UNKNOWN).all() and not accepts(grammar, sequence)[0]:
            failed[index] = False  # Training reports a sequence with no parse at all.
            continue
        lost += ((before >= 0).sum() - (flat[index] >= 0).sum()) // 2
    _report(corpus, failed, f"are beyond the grammar, and are used without {lost:,} of their pairs")
    return Guide(partners=np.concatenate(flat))


def nested(partners: Ints) -> Ints:
    """The largest set of the pairs in which none cross. The other bases become unpaired."""
    opened: list[int] = []
    for position in np.flatnonzero(partners >= 0).tolist():
        if partners[position] > position:
            opened.append(position)
        elif opened.pop() != partners[position]:
            break
    else:
        return partners
    gains, paired = np.zeros((len(partners),) * 2), np.flatnonzero(partners >= 0)
    gains[paired, partners[paired]] = 1
    return np.where(partners == UNKNOWN, partners, best_pairs(gains, shortest_loop=0))


def _derivable(grammar: Grammar, sequence: Corpus, known: Ints) -> Ints:
    """Give up the innermost pairs that nothing derives, and then the smallest helices.

    Their bases are taken as unpaired if that gives a parse, and otherwise as unknown.
    """
    parser, text = parser_for(grammar), encode(grammar, sequence)
    for freed in (UNPAIRED, UNKNOWN):
        partners = known.copy()
        while True:
            engine = GuidedEngine(parser.rules, parser.probabilities, Guide(partners=partners))
            starts, ends, nodes, _ = engine.marked.items(engine.with_marks(text))
            if ((nodes == grammar.start) & (ends - starts == len(known))).any():
                return partners
            lefts = left_ends(partners)
            if not len(lefts):
                break
            # reach[i] is the furthest end of a constituent that starts at or before i.
            reach, is_phrase = np.zeros(len(known), np.int64), nodes < len(grammar.nonterminals)
            np.maximum.at(reach, starts[is_phrase], ends[is_phrase])
            stuck = lefts[np.maximum.accumulate(reach)[lefts] <= partners[lefts]]
            if len(stuck):
                dropped = stuck[np.append(stuck[1:], len(known)) > partners[stuck]]
            else:
                dropped = _smallest_domain(partners, lefts)
            partners[partners[dropped]] = partners[dropped] = freed
    return np.full_like(known, UNKNOWN)


def _smallest_domain(partners: Ints, lefts: np.ndarray) -> np.ndarray:
    """The left ends of the pairs under the outermost pair that has fewest."""
    is_outermost = partners[lefts] == np.maximum.accumulate(partners[lefts])
    domains = np.cumsum(is_outermost) - 1
    return lefts[domains == np.bincount(domains).argmin()]
