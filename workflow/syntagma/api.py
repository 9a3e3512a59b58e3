"""The public functions, which `syntagma` exports. docs/api.md is their manual."""

from collections.abc import Iterable, Sequence

from syntagma import chart
from syntagma.base.arrays import Floats
from syntagma.base.bundle import ROOT
from syntagma.base.errors import InputError, InputWarning
from syntagma.chart.agreement import guide_for
from syntagma.chart.reading import best_trees
from syntagma.corpus import Corpus, read_corpus
from syntagma.corpus.matching import adapt
from syntagma.corpus.tree import Tree
from syntagma.grammar import Grammar, load_grammar, sample, write_grammar
from syntagma.grammar.pairing import paired

__all__ = ["InputWarning", "load_grammar", "read_corpus", "sample", "write_grammar"]

SNAKEFILE = ROOT / "workflow" / "Snakefile"

Sequences = Corpus | Iterable[str | Sequence[str]]


def _corpus(sequences: Sequences) -> Corpus:
    if isinstance(sequences, str):
        raise InputError("give a list of sentences, or read_corpus(path), not a single string.")
    return sequences if isinstance(sequences, Corpus) else Corpus.from_sentences(sequences)


def _is_long_words(corpus: Corpus) -> bool:
    """As when each string is a sequence of bases."""
    sizes = [len(word) for word in corpus.vocabulary]
    return bool(sizes) and corpus.lengths.max() == 1 and sum(sizes) > 15 * len(sizes)


def score(grammar: Grammar, corpus: Sequences) -> Floats:
    """The log2 probability of each sequence; -inf if the grammar cannot derive it."""
    return chart.score(*paired(grammar, _corpus(corpus)))


def parse(grammar: Grammar, corpus: Sequences, *, posterior: bool = False) -> list[Tree | None]:
    """The most probable tree of each sequence, or that of highest expected accuracy; or None."""
    return list(best_trees(*paired(grammar, _corpus(corpus)), posterior))


def learn(
    corpus: Sequences,
    *,
    effort: int | None = None,
    seed: int = 0,
    kind: str | None = None,
    structures: bool = False,
) -> Grammar:
    """A grammar of the `kind` that the corpus needs; "rules" if only an `effort` is given."""
    from syntagma.induce import kinds

    if effort is not None and effort < 1:
        raise InputError(f"effort is {effort}. Give 1 or more.")
    read = _corpus(corpus)
    if not isinstance(corpus, Corpus) and (kind == "family" or _is_long_words(read)):
        read = adapt(read, "acgu")
    return kinds.learn(read, kind, effort, seed, structures)


def next_words(grammar: Grammar, prefix: str | Sequence[str]) -> dict[str | None, float]:
    """The probability of each word that can follow `prefix`; None is the end of the sentence."""
    from syntagma.language_model.prefixes.surprisal import continuations

    return continuations(grammar, prefix.split() if isinstance(prefix, str) else list(prefix))


def train(
    grammar: Grammar,
    corpus: Sequences,
    *,
    iterations: int | None = None,
    pseudocount: float = 0.0,
    structures: bool = False,
) -> Grammar:
    """A new grammar, fitted by inside-outside to convergence or for exactly `iterations`."""
    grammar, known = paired(grammar, _corpus(corpus))
    guide = guide_for(grammar, known) if structures else None
    return chart.train(grammar, known, iterations, pseudocount, guide=guide).grammar
