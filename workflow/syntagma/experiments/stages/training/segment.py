"""The method `segment`: the words of a text, from its letters."""

import numpy as np
import pandas as pd

from syntagma.base.seeds import derive
from syntagma.corpus import Corpus
from syntagma.corpus.write import write_sentences
from syntagma.experiments.stages.findings import Findings
from syntagma.experiments.stages.running import Batch
from syntagma.experiments.stages.splits import SplitReader
from syntagma.experiments.variant import Variant
from syntagma.grammar import write_grammar
from syntagma.segment import bigram, mex, words


def spaced_text(variant: Variant) -> Corpus:
    text = SplitReader(variant).whole
    text = text.take(np.arange(len(text))[-(variant["sentences"] or len(text)) :])
    if variant["letters_only"]:
        text = words.letters_only(text)
    return words.scrambled(text, derive(variant.seed, "scramble")) if variant["scramble"] else text


def segment_text(batch: Batch) -> None:
    """Writes each segmentation as spaced text, a table of them, and the lexicon as a grammar."""
    variant = batch.variant
    letters, _ = words.to_letters(spaced_text(variant))
    if variant["procedure"] == "mex":
        stages = mex.stages(letters, variant["eta"])
        found = {f"alpha={alpha:g}": stage.starts for alpha, stage in stages.items()}
        rows = [{"name": name, **stage.sizes} for name, stage in zip(found, stages.values())]
        final = f"alpha={mex.LAST_TESTED:g}"
    else:
        found = {
            unit.label: bigram.segment(letters, derive(variant.seed, "trial", unit.part))
            for unit in batch.units
        }
        rows, final = [{"name": name} for name in found], batch.units[0].label
    for name, starts in found.items():
        write_sentences(words.to_words(letters, starts), batch.folder / f"{name}.txt")
    lexicon = words.lexicon_grammar(words.to_words(letters, found[final]))
    write_grammar(lexicon, batch.grammar_file(batch.units[0]))
    table = pd.DataFrame(rows).assign(is_final=[name == final for name in found])
    Findings(tables={"segmentations": table}).write(batch.folder)


def warm_up() -> None:
    bigram.segment(Corpus.from_sentences(["abab", "abba"], kind="letters"))
