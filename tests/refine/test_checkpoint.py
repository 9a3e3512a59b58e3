from dataclasses import replace

from syntagma.corpus import Corpus
from syntagma.grammar import format_grammar, parse_grammar
from syntagma.refine import Settings, refine
from syntagma.refine.checkpoint import Checkpoint, Stage, begin_after_em
from syntagma.refine.describe import Step

GRAMMAR = parse_grammar("S -> A A\nA -> 'a' | 'b'")
CORPUS = Corpus.from_sentences(["a b"] * 5 + ["a a"])


def test_a_stage_keeps_the_ties_and_labels_that_it_added(tmp_path):
    task = tmp_path / "saved", GRAMMAR, CORPUS, Settings()
    later = replace(GRAMMAR, ties={"letters": ["A -> *"]}, labels={"A": "letter"})
    Checkpoint(*task).add(Stage(later, later.probabilities, Step("expand")))
    (stage,) = Checkpoint(*task).stages
    assert (stage.grammar.ties, stage.grammar.labels) == (later.ties, later.labels)


def test_a_refinement_goes_on_from_the_fit_that_it_is_given(tmp_path):
    whole = refine(GRAMMAR, CORPUS, Settings(steps=1))
    begin_after_em(tmp_path / "fitted", whole.stages[0].grammar.probabilities)
    resumed = refine(GRAMMAR, CORPUS, Settings(steps=1), checkpoint=tmp_path / "fitted")
    assert format_grammar(resumed.grammar) == format_grammar(whole.grammar)
    begin_after_em(tmp_path / "unfitted", GRAMMAR.probabilities)
    unfitted = refine(GRAMMAR, CORPUS, Settings(steps=0), checkpoint=tmp_path / "unfitted")
    assert unfitted.grammar.probabilities.tolist() == [1, 0.5, 0.5]
