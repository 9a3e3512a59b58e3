"""The background that log-odds are measured against."""

import math
from collections.abc import Mapping

import numpy as np

from syntagma.base.arrays import Floats
from syntagma.base.errors import InputError, some
from syntagma.chart.encoding import encode
from syntagma.chart.requests import Sentences
from syntagma.corpus import Corpus
from syntagma.corpus.matching import is_nucleotide_alphabet
from syntagma.grammar import Grammar

# A distribution over terminals, each token's own probability, or None for the grammar's.
Background = Mapping[str, float] | Floats | None


def named_background(name: str | None, grammar: Grammar, corpus: Corpus) -> Background:
    """From "uniform", "input", or a list such as "a=0.3,c=0.2,g=0.2,u=0.3"."""
    if name is None:
        return None
    if name == "uniform":
        return dict.fromkeys(grammar.terminals, 1.0)
    if name == "input":
        return terminal_frequencies(grammar, corpus)
    try:
        entries = (entry.rsplit("=", 1) for entry in name.split(","))
        background = {word.strip(): float(value) for word, value in entries}
        if all(0 <= value < math.inf for value in background.values()):
            return background
    except ValueError:
        pass
    raise InputError(
        f"cannot read the background '{name}'. Give 'uniform', 'input', or a list such as "
        "a=0.3,c=0.2,g=0.2,u=0.3."
    )


def terminal_frequencies(grammar: Grammar, corpus: Corpus) -> dict[str, float]:
    """Each terminal's share of the tokens that match it alone, with one added to each count."""
    text = encode(grammar, corpus)
    plain = np.diff(text.match_offsets) == 1
    by_word = np.bincount(text.tokens, minlength=len(plain))[plain]
    terminals = text.matches[text.match_offsets[:-1][plain]]
    counts = 1 + np.bincount(terminals, by_word, minlength=len(grammar.terminals))
    return dict(zip(grammar.terminals, (counts / counts.sum()).tolist()))


def token_odds(grammar: Grammar, text: Sentences, background: Background) -> Floats:
    """One over each token's background. An ambiguity code has that of all it stands for."""
    if isinstance(background, np.ndarray):
        if background.shape != text.tokens.shape or not background.min(initial=1) > 0:
            raise ValueError("a background array needs a positive value for each token")
        return np.divide(1.0, background, dtype=np.float64)
    sizes = np.diff(text.match_offsets)
    by_terminal = _distribution(grammar, background or grammar.background)
    words = np.repeat(np.arange(len(sizes)), sizes)
    by_word = np.bincount(words, by_terminal[text.matches], minlength=len(sizes))
    return (1 / np.where(sizes > 0, by_word, 1.0))[text.tokens]


def _distribution(grammar: Grammar, background: Mapping[str, float] | None) -> Floats:
    terminals = grammar.terminals
    if background is None:
        return np.ones(len(terminals)) / len(terminals)
    if is_nucleotide_alphabet(terminals) and not set(terminals) <= set(background):
        terminals = tuple(terminal.lower().replace("u", "t") for terminal in terminals)
        background = {base.lower().replace("u", "t"): p for base, p in background.items()}
    values = np.array([background.get(terminal, 0.0) for terminal in terminals])
    if missing := [word for word, p in zip(grammar.terminals, values) if not p > 0]:
        raise InputError(
            f"the background gives no probability to {some(missing)}, so log-odds would be "
            "infinite. Give every terminal of the grammar a value above zero."
        )
    return values / sum(background.values())
