"""Expected counts, and the inside-outside algorithm (Baker 1979; Lari & Young 1990)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from syntagma.base.arrays import Floats
from syntagma.base.errors import InputError, advice, some, warn
from syntagma.base.progress import progress
from syntagma.base.ragged import offsets_of
from syntagma.chart.contexts import context_slots
from syntagma.chart.encoding import check_lengths, encode, naming_records
from syntagma.chart.guides import Guide
from syntagma.chart.parser import Parser, parser_for
from syntagma.chart.requests import Sentences
from syntagma.corpus import Corpus
from syntagma.corpus.matching import unknown_tokens
from syntagma.grammar import Grammar
from syntagma.grammar.ties import estimated

if TYPE_CHECKING:
    from scipy.sparse import csr_array

MAX_ITERATIONS = 5000


@dataclass(frozen=True)
class Counts:
    """Expected uses over a corpus, by its weights. A sequence with no parse adds nothing."""

    productions: Floats
    bits: Floats  # of each sequence
    by_context: csr_array | None

    @property
    def contexts(self) -> csr_array:
        """[index into `grammar.symbols`, production]: its uses in that place."""
        if self.by_context is None:
            raise ValueError("pass contexts=True to expected_counts")
        return self.by_context


class Training(NamedTuple):
    """`history[k]` is the log2 likelihood after k iterations, and its last entry the grammar's."""

    grammar: Grammar
    history: list[float]


def expected_counts(
    grammar: Grammar, corpus: Corpus, contexts: bool = False, guide: Guide | None = None
) -> Counts:
    check_lengths(corpus)
    text = encode(grammar, corpus)
    with naming_records(corpus):
        bits, counts = _expect(grammar, text, guide, "counting")
        return Counts(counts, bits, _context_counts(grammar, text, guide) if contexts else None)


def _parser(grammar: Grammar, guide: Guide | None) -> Parser:
    """Without a guide, the call is the one that everything else makes, and shares its cache."""
    return parser_for(grammar, guide) if guide else parser_for(grammar)


def _expect(
    grammar: Grammar, text: Sentences, guide: Guide | None, description: str | None
) -> tuple[Floats, Floats]:
    counts = np.zeros(len(grammar))
    bits, counts[grammar.probabilities > 0] = _parser(grammar, guide).expect(text, description)
    return bits, counts


def _context_counts(grammar: Grammar, text: Sentences, guide: Guide | None) -> csr_array:
    from scipy.sparse import csr_array

    parser, kept = _parser(grammar, guide), grammar.probabilities > 0
    slots = context_slots(parser.rules)
    counts = parser.count_contexts(text, slots, "counting by context")
    sizes = np.zeros(len(grammar.symbols), np.int64)
    sizes[kept[grammar.owners]] = np.diff(slots.offsets)
    columns = np.flatnonzero(kept)[slots.rules]
    matrix = csr_array((counts, columns, offsets_of(sizes)), shape=(len(sizes), len(grammar)))
    matrix.eliminate_zeros()
    return matrix


def train(
    grammar: Grammar,
    corpus: Corpus,
    iterations: int | None = None,
    pseudocount: float | Floats = 0.0,
    tolerance: float = 1e-8,
    quiet: bool = False,
    guide: Guide | None = None,
) -> Training:
    """Fit the probabilities, keeping the productions, their order and their ties.

    Without `iterations`, it stops when one changes the log2 posterior by under `tolerance` bits a
    token. `pseudocount` is added to every production's count, or given for each. Sequences with no
    parse are left out. `quiet` turns off the progress bars and the warnings. A `guide` weights
    the parses, and `history` is then that of their weighted sums.
    """
    check_lengths(corpus)
    prior = np.broadcast_to(np.asarray(pseudocount, np.float64), len(grammar))
    if not (np.isfinite(prior) & (prior >= 0)).all():
        raise InputError("a pseudocount must be a finite number, zero or more.")
    if "new_words" in grammar.extras and not prior.any() and not quiet:
        warn(
            "with no pseudocount, this grammar loses its rules for new words."
            + advice("To keep them", "pseudocount", "0.01")
        )
    if "family" in grammar.extras and not prior.any() and not quiet:
        warn(
            "with no pseudocount, a family's grammar loses every base and gap that these sequences "
            "lack, and then rejects new members. Learn the family again from all its sequences."
            + advice("To train all the same", "pseudocount", "0.5")
        )
    description = None if quiet else "expected counts"
    text = encode(grammar, corpus)
    with naming_records(corpus):
        bits, counts = _expect(grammar, text, guide, description)
        parsed = bits > -np.inf
        _report_failures(grammar, corpus, np.flatnonzero(~parsed).tolist(), quiet)
        text = text.take(parsed & (text.weights > 0))
        history = [float(bits[text.numbers] @ text.weights)]
        enough = tolerance * max(text.lengths @ text.weights, text.weights.sum())
        steps = range(1, 1 + (MAX_ITERATIONS if iterations is None else iterations))
        for step in steps if quiet else progress(steps, "inside-outside", iterations or 0):
            before = history[-1] + _log_prior(grammar, prior)
            grammar = estimated(grammar, counts + prior)
            if step == iterations:
                bits = _parser(grammar, guide).bits(text, description)
            else:
                bits, counts = _expect(grammar, text, guide, description)
            history.append(float(bits @ text.weights))
            if (
                iterations is None
                and abs(history[-1] + _log_prior(grammar, prior) - before) <= enough
            ):
                return Training(grammar, history)
    if iterations is None and not quiet:
        warn(f"inside-outside had not converged after {MAX_ITERATIONS:,} iterations, and stopped.")
    return Training(grammar, history)


def _log_prior(grammar: Grammar, pseudocounts: Floats) -> float:
    possible = grammar.probabilities > 0
    return float(pseudocounts[possible] @ np.log2(grammar.probabilities[possible]))


def _report_failures(grammar: Grammar, corpus: Corpus, failed: list[int], quiet: bool) -> None:
    if len(corpus) == 0:
        raise InputError(f"{corpus.source} has no sequences to train on.")
    if not failed or (quiet and len(failed) < len(corpus)):
        return
    unknown = unknown_tokens(corpus.take(failed[:1]), grammar.terminals, grammar.unknown)
    cause = f" (the grammar lacks {some(unknown)})" if unknown else ""
    if len(failed) == len(corpus):
        raise InputError(
            f"{corpus.place(failed[0])}: the grammar cannot parse this sequence{cause}, or any "
            "other. Mend the grammar with 'syntagma repair'."
            + advice("If the input was split into the wrong tokens", "tokens", "words or letters")
        )
    warn(
        f"{len(failed):,} of {len(corpus):,} sequences have no parse and are left out of "
        f"training. The first is {corpus.place(failed[0])}{cause}."
    )
