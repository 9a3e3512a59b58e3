"""The method `learn`, of the kind `language`: a cohort's learners, and their distillation."""

from collections.abc import Sequence

from syntagma.corpus import Corpus
from syntagma.experiments.stages.findings import read_findings
from syntagma.experiments.stages.running import Batch
from syntagma.experiments.stages.splits import find_file, read_written
from syntagma.experiments.stages.training.learners import LearnedGrammar, run_learners
from syntagma.experiments.variant import Variant
from syntagma.induce.language.learner import merge, prepare, train_learner
from syntagma.induce.language.outlining import outline_of


def language_learner(corpus: Corpus, variant: Variant, part: int, seed: int) -> LearnedGrammar:
    return LearnedGrammar(train_learner(prepare(corpus), part, seed))


def distil_cohort(batch: Batch, folders: Sequence[str]) -> None:
    """The job has one split, whose learners' grammars are in `folders`."""
    runs = read_findings(*folders).tables["runs"]
    runs = runs[runs["split"] == batch.units[0].split]

    def distil(corpus: Corpus, variant: Variant, part: int, seed: int) -> LearnedGrammar:
        cohort = (read_written(find_file(folders, f"{unit}.pcfg")) for unit in runs["unit"])
        grammar = merge(prepare(corpus), cohort, seed)
        is_lexical = grammar.symbols[grammar.offsets[:-1]] < 0
        return LearnedGrammar(
            grammar,
            {"word_classes": len(set(grammar.lhs[is_lexical].tolist()))},
            tables=lambda: outline_of(grammar, corpus, seed).tables(),
            earlier_seconds=runs["cpu_seconds"].sum(),
        )

    run_learners(batch, distil)


def warm_up() -> None:
    text = prepare(Corpus.from_sentences(["a b", "a a b b", "b a b", "b a a b b"]), quiet=True)
    train_learner(text, 0)
