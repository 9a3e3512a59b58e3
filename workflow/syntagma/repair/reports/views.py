"""Tables for the report: one sentence's graph, and where the correct hypotheses stand."""

from itertools import pairwise

import numpy as np
import pandas as pd

from syntagma.base.files import PathLike, read_text
from syntagma.grammar import Grammar, Production
from syntagma.repair.diagnose import Hypotheses, Ranking
from syntagma.repair.reports.outline import Junction, links, outline
from syntagma.repair.reports.table import parse_productions

_SENTENCES_TRIED = 40
_LEAVES = 8
_RANGES = (0, 100, 200, 300, 400, 500, 1000, 2000)


def graph_table(hypotheses: Hypotheses, ranking: Ranking) -> pd.DataFrame:
    """A row a link, over a short sentence's best instances; one with several defects if any is."""
    graph, corpus = hypotheses.graph, hypotheses.generator.failed
    outlines = {}
    shortest = graph.sentences[np.argsort(corpus.lengths[graph.sentences], kind="stable")]
    for sentence in shortest[:_SENTENCES_TRIED].tolist():
        own = np.flatnonzero(graph.sentence == sentence)
        own = own[np.argsort(graph.instances.bits[own], kind="stable")].tolist()
        outlines[sentence] = next(
            top
            for size in range(_LEAVES, _LEAVES + len(own))
            if (top := outline(graph, sentence, set(own[:size]))) is not None
        )

    def interest(sentence: int) -> tuple[bool, int]:
        found = links(outlines[sentence])
        return any(mother.kind == "AND" for mother, _ in found), -abs(len(found) - _LEAVES - 2)

    sentence = max(outlines, key=interest)
    top, words = outlines[sentence], corpus.sentence(sentence)
    numbers = {part: n for n, part in enumerate(dict.fromkeys([top, *(d for _, d in links(top))]))}

    def row(mother: int, part: Junction | int) -> dict[str, object]:
        link = {"sentence": corpus.text(sentence), "mother": mother, "node": numbers[part]}
        if isinstance(part, Junction):
            return link | {"label": part.kind, "words": "", "gp": np.nan}
        return link | {
            "label": str(hypotheses.production(graph.generic[part])),
            "words": " ".join(words[graph.instances.start[part] : graph.instances.end[part]]),
            "gp": ranking.plausibility.gp[graph.generic[part]].round(6),
        }

    return pd.DataFrame([row(-1, top), *(row(numbers[m], part) for m, part in links(top))])


def read_correct(path: PathLike, grammar: Grammar) -> list[Production]:
    """Lines of productions, which need not make a grammar."""
    return [
        production
        for number, line in enumerate(map(str.strip, read_text(path).splitlines()), 1)
        if line and line[0] not in "#%"
        for production in parse_productions(line, f"{path}, line {number}", grammar)
    ]


def correct_tables(
    hypotheses: Hypotheses, ranking: Ranking, correct: list[Production]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Kiyono and Tsujii's Table 1, the correct hypotheses, and Table 2, their distribution."""
    order, lexical = ranking.order, hypotheses.is_lexical[ranking.order]
    ranks = np.unique(hypotheses.ranks(ranking, correct))
    places = ranks[np.isfinite(ranks)].astype(int) - 1
    listed = pd.DataFrame(
        {
            "rank": places + 1,
            "rank_among_rules": np.where(lexical, np.nan, np.cumsum(~lexical))[places],
            "gp": ranking.plausibility.gp[order[places]].round(6),
            "hypothesis": [str(hypotheses.production(h)) for h in order[places]],
            "instances": hypotheses.instances[order[places]],
        }
    )
    spread = pd.DataFrame(
        {
            "first": first + 1,
            "last": last,
            "rules": int((~lexical[first:last]).sum()),
            "lexical": int(lexical[first:last].sum()),
            "correct": int(((first <= places) & (places < last)).sum()),
        }
        for first, last in pairwise([*(edge for edge in _RANGES if edge < len(order)), len(order)])
    )
    return listed, spread
