"""`learn` for unrelated RNAs with known pairs: a grammar that folds any RNA, refined from G6."""

from syntagma.base.errors import advice, warn
from syntagma.corpus import Corpus
from syntagma.grammar import load_grammar
from syntagma.grammar.pairing import paired
from syntagma.grammar.read import bundled_grammars
from syntagma.refine.known.loop import KnownRefinement, refine_known
from syntagma.refine.settings import Settings

FEW = 100


def learn_folding(corpus: Corpus, seed: int) -> KnownRefinement:
    if len(corpus) < FEW:
        warn(
            f"{corpus.source}: {len(corpus)} unrelated RNAs are too few to learn how RNA folds. "
            "The bundled grammar 'fold' will do better."
            + advice("If they are related", "kind", "family")
        )
    return refine_known(
        *paired(load_grammar(bundled_grammars()["g6"]), corpus), Settings(seed=seed)
    )
