"""Sequences aligned to a family's grammar, in Stockholm format."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from syntagma.base.errors import InputError, advice, some, warn
from syntagma.chart.encoding import check_lengths, encode
from syntagma.chart.parser import parser_for
from syntagma.chart.subsequences import best_subsequence
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar
from syntagma.induce.family.alignment import Alignment
from syntagma.induce.family.summary import consensus_sequence


def stockholm_lines(grammar: Grammar, corpus: Corpus, local: bool = False) -> Iterator[str]:
    """Consensus columns are in upper case with `-` for a gap, and inserts in lower with `.`.

    With `local`, each row is a sequence's best part, and its name ends with that part's place.
    """
    parser = parser_for(grammar)
    if parser.profile is None:
        raise InputError(
            "an alignment needs a family's grammar, with the productions that 'syntagma learn' "
            "gave it. For another grammar, ask for dot-brackets."
        )
    check_lengths(corpus)
    corpus, profile = corpus.take(corpus.lengths > 0), parser.profile.family.profile
    if local:
        starts, ends, _ = best_subsequence(grammar, corpus)
        places = (f"{name}/{a + 1}-{b}" for name, a, b in zip(corpus.ids, starts, ends))
        corpus = replace(corpus.slices(starts, ends), ids=tuple(places))
    found = list(parser.in_order(parser.profile.slots, encode(grammar, corpus), "aligning"))
    if strangers := [name for name, slots in zip(corpus.ids, found) if slots is None]:
        warn(
            f"{corpus.source}: not of this family, so left unaligned: {some(strangers)}."
            + ("" if local else advice("If they have long flanks", "local"))
        )
    slots = [np.zeros(n, np.int32) if s is None else s for s, n in zip(found, corpus.lengths)]
    alignment = Alignment(corpus, np.concatenate(slots), len(profile.consensus.structure))
    columns, is_consensus = alignment.spelt_out()
    rows = np.tile(np.where(is_consensus, "-", "."), (len(corpus) + 2, 1))
    letters = np.array(corpus.vocabulary)[corpus.tokens]
    rows[corpus.owners, columns] = np.where(is_consensus[columns], np.char.upper(letters), letters)
    rows[-2, is_consensus] = list(profile.consensus.structure.translate(str.maketrans("()", "<>")))
    rows[-1, is_consensus] = list(
        consensus_sequence(profile.chain.odds * profile.background, corpus.vocabulary)
    )
    names = [*_distinct_names(corpus), "#=GC SS_cons", "#=GC RF"]
    width = max(map(len, names))
    yield from ("# STOCKHOLM 1.0", "")
    yield from (f"{name:{width}} {''.join(row)}" for name, row in zip(names, rows))
    yield "//"


def _distinct_names(corpus: Corpus) -> Sequence[str]:
    """Stockholm joins the rows of one name, and takes one that starts with # or // as markup."""
    names: dict[str, None] = {}
    for given in corpus.ids:
        name = stem = "_".join(("_" + given if given.startswith(("#", "//")) else given).split())
        copy = 1
        while name in names or (name != given and name in corpus.ids):
            copy += 1
            name = f"{stem}_{copy}"
        names[name] = None
    if changed := [given for given, name in zip(corpus.ids, names) if given != name]:
        warn(f"{corpus.source}: Stockholm needs distinct, plain names, so changed {some(changed)}.")
    return list(names)
