"""`learn` for unrelated RNAs with known pairs: a grammar that folds any RNA, refined from G6."""

from syntagma.corpus import Corpus
from syntagma.grammar import load_grammar
from syntagma.grammar.pairing import paired
from syntagma.grammar.read import bundled_grammars
from syntagma.refine.known.loop import KnownRefinement, refine_known
from syntagma.refine.settings import Settings


def learn_folding(corpus: Corpus, seed: int) -> KnownRefinement:
    return refine_known(
        *paired(load_grammar(bundled_grammars()["g6"]), corpus), Settings(seed=seed)
    )
