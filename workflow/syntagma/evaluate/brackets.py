"""How well predicted trees match known ones, beside left- and right-branching trees."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from syntagma.base.errors import InputError, advice
from syntagma.corpus import Corpus
from syntagma.corpus.tree import Span, Tree, words_and_spans
from syntagma.evaluate.matches import Matches, accuracy
from syntagma.grammar.new_words import is_punctuation

_PUNCTUATION_TAGS = {",", ".", ":", "``", "''", "(", ")", "HYPH", "NFP", "PU", "PUNCT"}
_SAME_ORDER = "Give a tree, or () for a failure, for each gold sentence, in the same order."
_is_punctuation = lru_cache(maxsize=1 << 16)(is_punctuation)


class _Parsed(NamedTuple):
    words: list[str]
    spans: list[Span]


def compare_trees(
    gold: Corpus,
    predicted: Sequence[Tree | str | None],
    source: str = "the prediction",
    *,
    keep_punctuation: bool = False,
    max_length: int | None = None,
) -> dict[str, float]:
    """Scores by name (docs/compare.md). Plain `f1` is unlabelled, and a mean over sentences.

    `predicted` has a Tree or its Penn brackets for each sentence, and None or "" for a failure.
    Case and punctuation are ignored, as are spans of one word or of the whole sentence. A sentence
    with no other gold span, or of more than `max_length` words, is not scored.
    """
    if not gold.trees:
        raise InputError(f"{gold.source} has no trees. Give a treebank in Penn's brackets.")
    penns = [str(tree or "") for tree in predicted]
    matches: dict[str, list[Matches]] = defaultdict(list)
    failed = 0
    for ours, theirs in _paired(gold, penns, source):
        truth, guess = _Parsed(*words_and_spans(gold.trees[ours])), None
        if penns[theirs]:
            guess = _Parsed(*words_and_spans(penns[theirs]))
        if not (kept := _shared_words(truth, guess or truth, keep_punctuation)):
            raise _different(gold, ours, f"{source}, tree {theirs + 1}", penns[theirs])
        in_truth, in_guess = kept
        length, known = sum(in_truth), _brackets(truth, in_truth)
        if known and length <= (max_length or length):
            failed += guess is None
            found = _brackets(guess, in_guess) if guess else []
            for name, counts in _matches(known, found, length).items():
                matches[name].append(counts)
    if not matches:
        raise InputError(
            f"{gold.source}: no sentence{f' of up to {max_length} words' if max_length else ''} "
            "has a bracket to score, other than single words and the whole."
            + advice("If its words are punctuation marks", "keep_punctuation")
        )
    scores: dict[str, float] = {}
    for prefix, rows in matches.items():
        scores |= accuracy(rows, prefix)
    return scores | {"sentences": len(gold), "scored": len(matches[""]), "failed": failed}


def _matches(known: list[Span], found: list[Span], length: int) -> dict[str, Matches]:
    true = {(start, end) for _, start, end in known}

    def unlabelled(spans: Iterable[tuple[int, int]]) -> Matches:
        distinct = set(spans)
        return Matches(len(true & distinct), len(true), len(distinct))

    return {
        "": unlabelled((start, end) for _, start, end in found),
        "labelled_": Matches((Counter(known) & Counter(found)).total(), len(known), len(found)),
        "left_branching_": unlabelled((0, end) for end in range(2, length)),
        "right_branching_": unlabelled((start, length) for start in range(1, length - 1)),
    }


def _paired(gold: Corpus, penns: Sequence[str], source: str) -> Iterable[tuple[int, int]]:
    """By their order. If the counts differ, one side may have dropped lines of punctuation."""
    if len(gold) == len(penns):
        return zip(range(len(gold)), range(len(penns)))
    ours, theirs = (
        [i for i, penn in enumerate(trees) if not penn or _has_words(penn)]
        for trees in (gold.trees, penns)
    )
    if len(ours) != len(theirs):
        raise InputError(
            f"{gold.source} has {len(gold):,} trees and {source} has {len(penns):,}. {_SAME_ORDER}"
        )
    return zip(ours, theirs)


def _has_words(penn: str) -> bool:
    return not all(map(_is_symbol, words_and_spans(penn)[0]))


def _is_symbol(word: str) -> bool:
    return not any(map(str.isalnum, word))


def _shared_words(
    truth: _Parsed, guess: _Parsed, keep_punctuation: bool
) -> tuple[list[bool], list[bool]] | None:
    """Which words of each tree count, or None if they are different sentences.

    Either may lack the other's symbols, words tagged as punctuation, and words that start with *.
    """
    kept = [False] * len(truth.words), [False] * len(guess.words)
    ours, theirs = (
        [i for i, word in enumerate(tree.words) if keep_punctuation or not _is_punctuation(word)]
        for tree in (truth, guess)
    )
    while ours or theirs:
        known = truth.words[ours[-1]].casefold() if ours else ""
        found = guess.words[theirs[-1]].casefold() if theirs else ""
        if known == found:
            kept[0][ours.pop()] = kept[1][theirs.pop()] = True
        elif ours and _is_optional(truth, ours[-1]):
            ours.pop()
        elif theirs and _is_optional(guess, theirs[-1]):
            theirs.pop()
        else:
            return None
    return kept


def _is_optional(tree: _Parsed, index: int) -> bool:
    word = tree.words[index]
    tags = (label for label, start, end in tree.spans if (start, end) == (index, index + 1))
    return _is_symbol(word) or word[0] == "*" or not _PUNCTUATION_TAGS.isdisjoint(tags)


def _brackets(tree: _Parsed, kept: list[bool]) -> list[Span]:
    """The spans among the kept words, but for those of one word and those of all."""
    before = [0, *accumulate(kept)]
    spans = ((label, before[start], before[end]) for label, start, end in tree.spans)
    return [(label, start, end) for label, start, end in spans if 1 < end - start < before[-1]]


def _different(gold: Corpus, index: int, place: str, penn: str) -> InputError:
    words = gold.sentence(index), words_and_spans(penn)[0]
    counted = [[word for word in side if not _is_symbol(word)] for side in words]
    same = [ours.casefold() == theirs.casefold() for ours, theirs in zip(*counted)]
    first = max(0, [*same, False].index(False) - 2)
    ours, theirs = (" ".join(side[first : first + 6]) for side in counted)
    return InputError(
        f"{place} has the words '{theirs}' where {gold.place(index)} has '{ours}'. {_SAME_ORDER}"
    )
