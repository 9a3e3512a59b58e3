"""Matching a corpus's tokens to a grammar's terminals."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from syntagma.base.errors import InputError, some
from syntagma.corpus.alphabets import AMBIGUOUS_RESIDUES, IUPAC, LETTERS
from syntagma.corpus.corpus import Corpus
from syntagma.corpus.records import Record
from syntagma.corpus.residues import looks_like_nucleotides, residue_corpus


def is_nucleotide_alphabet(terminals: Sequence[str]) -> bool:
    """Whether the terminals are two or more different bases, in either case, and nothing else."""
    letters = {terminal.lower() for terminal in terminals}
    return len(letters) > 1 and len(letters) == len(terminals) and letters <= set("acgtu")


def adapt(corpus: Corpus, terminals: Sequence[str]) -> Corpus:
    """The corpus as a grammar with these terminals should see it.

    Text that spells nucleotides, with spaces or without, becomes nucleotides for a nucleotide
    grammar. Sequences of another kind of molecule are refused.
    """
    nucleotide = is_nucleotide_alphabet(terminals)
    if corpus.kind in ("words", "letters"):
        corpus = _with_phrases_split(corpus, terminals)
        letters = "".join(corpus.vocabulary).lower()
        foreign = not set(corpus.vocabulary) <= set(terminals)
        if nucleotide and foreign and set(letters) <= set(IUPAC):
            texts = ["".join(sentence) for sentence in corpus.sentences()]
            if looks_like_nucleotides("".join(texts)):
                records = [Record(name, "", text) for name, text in zip(corpus.ids, texts)]
                bases = residue_corpus(records, "nucleotides", corpus.source)
                trees = corpus.trees if len(bases.tokens) == len(corpus.tokens) else ()
                return replace(
                    bases, weights=corpus.weights, descriptions=corpus.descriptions, trees=trees
                )
    elif corpus.kind == "protein" and nucleotide:
        raise InputError(
            f"{corpus.source}: this looks like protein, and the grammar's alphabet is "
            f"{', '.join(sorted(terminals))}. Give nucleotide sequences, or a protein grammar."
        )
    elif terminals and not any(terminal_matches(corpus, terminals)):
        molecule = "nucleotides" if corpus.is_nucleotide else "protein"
        raise InputError(
            f"{corpus.source}: this looks like {molecule}, and the grammar's "
            f"terminals are {some(terminals)}. Give text, or another grammar."
        )
    return corpus


def _with_phrases_split(corpus: Corpus, terminals: Sequence[str]) -> Corpus:
    """A token given with spaces in it is several, as such a terminal is in a grammar file."""
    phrases = {word for word in corpus.vocabulary if " " in word}.difference(terminals)
    if not phrases:
        return corpus
    sentences = (
        [word for token in line for word in (token.split() if token in phrases else [token])]
        for line in corpus.sentences()
    )
    split = Corpus.from_sentences(sentences)
    return replace(
        corpus.plain(), tokens=split.tokens, offsets=split.offsets, vocabulary=split.vocabulary
    )


def terminal_matches(
    corpus: Corpus, terminals: Sequence[str], unknown: str | None = None
) -> list[tuple[int, ...]]:
    """For each entry of the vocabulary, the indices of the terminals that it stands for.

    Text matches exactly. Residues match in any case, T matches U, and an ambiguity code matches
    each residue that it allows. A token with no match gets the `unknown` terminal, if there is one.
    """
    exact = {terminal: index for index, terminal in enumerate(terminals)}
    fallback = (exact[unknown],) if unknown is not None and unknown in exact else ()
    if corpus.kind not in LETTERS:
        return [(exact[word],) if word in exact else fallback for word in corpus.vocabulary]

    def canonical(letter: str) -> str:
        return letter.lower().replace("u", "t") if corpus.is_nucleotide else letter.upper()

    folded = {canonical(terminal): index for terminal, index in exact.items()}
    codes = IUPAC if corpus.is_nucleotide else AMBIGUOUS_RESIDUES

    def matches(letter: str) -> tuple[int, ...]:
        if letter in exact:
            return (exact[letter],)
        key = canonical(letter)
        options = key if key in folded else codes.get(key, "")
        return tuple(folded[option] for option in options if option in folded) or fallback

    return [matches(letter) for letter in corpus.vocabulary]


def unknown_tokens(
    corpus: Corpus, terminals: Sequence[str], unknown: str | None = None
) -> list[str]:
    """The tokens that occur in the corpus and match no terminal."""
    used = np.bincount(corpus.tokens, minlength=len(corpus.vocabulary)) > 0
    matches = terminal_matches(corpus, terminals, unknown)
    return [w for w, found, occurs in zip(corpus.vocabulary, matches, used) if occurs and not found]
