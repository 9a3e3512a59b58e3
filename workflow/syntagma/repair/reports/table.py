"""The table that the maintainer reads, and reading it back once it has been edited."""

from collections.abc import Iterator

import numpy as np

from syntagma.base.errors import InputError, advice, suggestion
from syntagma.base.files import PathLike, display_name
from syntagma.base.tables import read_table
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar, Production, Symbol, Terminal
from syntagma.grammar.syntax import parse_line
from syntagma.repair.diagnose import GP_DECIMALS, Census, Hypotheses, Ranking

COLUMNS = ("rank", "gp", "instances", "hypothesis", "mended", "gain", "rivals", "examples")
_EXAMPLES = 3
_YES, _NO = ("y", "yes", "true", "1", "x"), ("", "n", "no", "false", "0")


def table_rows(hypotheses: Hypotheses, ranking: Ranking, top: int) -> Iterator[tuple[object, ...]]:
    """The `COLUMNS` of the best `top` hypotheses, or of all of them if it is 0."""
    graph, evidence = hypotheses.graph, hypotheses.evidence
    # The best examples need no other hypothesis, and have cheap analyses, so they are short.
    order = np.lexsort((graph.instances.bits, ~graph.instances.sufficient, graph.generic))
    firsts = np.searchsorted(graph.generic[order], np.arange(len(hypotheses) + 1))
    for rank, h in enumerate(ranking.order[: top or None].tolist(), 1):
        own = order[firsts[h] : firsts[h + 1]]
        shown = own[np.sort(np.unique(graph.sentence[own], return_index=True)[1])[:_EXAMPLES]]
        yield (
            rank,
            float(ranking.plausibility.gp[h].round(GP_DECIMALS)),
            round(hypotheses.instances[h]),
            str(hypotheses.production(h)),
            round(evidence.mended[h]),
            round(float(evidence.gain[h]), 1) + 0.0,
            int(evidence.rivals[h]),
            " | ".join(_example(hypotheses, instance) for instance in shown),
        )


def _example(hypotheses: Hypotheses, instance: int) -> str:
    graph, corpus = hypotheses.graph, hypotheses.generator.failed
    sentence = int(graph.sentence[instance])
    words = list(corpus.sentence(sentence))
    words.insert(graph.instances.end[instance], ">>")
    words.insert(graph.instances.start[instance], "<<")
    return f"{corpus.ids[sentence]}: {(' ' if corpus.kind == 'words' else '').join(words)}"


def skipped(census: Census, max_defects: int) -> Iterator[str]:
    """A warning for each reason why failed sentences gave no hypotheses."""
    longer = advice("To allow longer ones", "max_length", "N")
    more = advice("Loosen the filters or, to allow more", "max_defects", "N")
    tried = len(census.examined) + len(census.too_broken)
    for corpus, reason, fix in (
        (census.too_long, f"longer than {census.max_length} tokens", longer),
        (census.too_broken, f"not mended by {max_defects} hypotheses", more),
        (census.surplus, f"past the {tried:,} that one round examines", ""),
    ):
        if len(corpus):
            count = round(corpus.weights.sum())
            noun = "sentence" if count == 1 else "sentences"
            yield f"skipped {count:,} {noun}: {reason}. The first is {corpus.place(0)}.{fix}"


def read_accepted(path: PathLike, grammar: Grammar, corpus: Corpus) -> list[Production]:
    """The new productions in a table's rows; only the rows marked, if it has a column `accept`."""
    table, name = read_table(path, ["hypothesis"]), display_name(path)
    known = {rule[:2] for rule in grammar.productions if rule.probability > 0}
    accepted: list[Production] = []
    for line, row in table.iterrows():
        place, mark = f"{name}, line {line}", row.get("accept", "yes").lower()
        if mark not in _YES + _NO:
            raise InputError(
                f"{place}: '{mark}' is not a decision. Under 'accept', write yes or no."
            )
        if mark in _YES:
            accepted += parse_productions(row["hypothesis"], place, grammar, corpus.vocabulary)
    if not accepted:
        raise InputError(
            f"{name} accepts no hypothesis. Keep the rows that you want, or mark them yes."
        )
    return [rule for rule in dict.fromkeys(accepted) if rule[:2] not in known]


def parse_productions(
    text: str, place: str, grammar: Grammar, words: tuple[str, ...] = ()
) -> list[Production]:
    """The productions on one line, over the grammar's nonterminals."""
    # A word with both kinds of quote cannot be read back as it is written.
    stand_ins: dict[Symbol, Symbol] = {}
    for word in sorted({*words, *grammar.terminals}, key=len, reverse=True):
        if "'" in word and '"' in word:
            stand_in = Terminal(f"\0{len(stand_ins)}")
            text, stand_ins[stand_in] = text.replace(f'"{word}"', str(stand_in)), Terminal(word)
    lhs, alternatives = parse_line(text, place)
    productions = [
        Production(lhs, tuple(stand_ins.get(symbol, symbol) for symbol in rhs))
        for rhs, _ in alternatives
    ]
    for symbol in (lhs, *(symbol for rule in productions for symbol in rule.rhs)):
        if isinstance(symbol, str) and symbol not in grammar.nonterminals:
            hint = suggestion(symbol, grammar.nonterminals) or " Put it in quotes if it is a word."
            raise InputError(f"{place}: the grammar has no nonterminal {symbol}.{hint}")
    return productions
