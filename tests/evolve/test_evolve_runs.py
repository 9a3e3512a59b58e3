from dataclasses import replace

import numpy as np
import pytest

from syntagma import chart
from syntagma.base.errors import InputWarning
from syntagma.corpus import Corpus, read_corpus
from syntagma.evaluate.equivalence import Language, first_difference
from syntagma.evolve.baseline import inside_outside
from syntagma.evolve.search import evolve
from syntagma.evolve.settings import PROCEDURES, EvolutionSettings
from syntagma.grammar import format_grammar, load_grammar, parse_grammar, sample, trim


def same_language(one, other):
    return first_difference(Language(one), Language(other), 12) is None


@pytest.mark.parametrize("name", ["anbn", "palindrome"])
def test_the_defaults_find_a_small_clean_grammar(name):
    target = load_grammar(name)
    grammar = evolve(sample(target, 300, seed=1)).grammar
    assert same_language(grammar, target)
    assert len(trim(grammar)) == len(grammar) <= 12


def test_the_papers_procedure_improves_steadily_within_its_budget_and_follows_its_seed():
    corpus = sample(load_grammar("anbn"), 200, seed=1)
    settings = replace(PROCEDURES["paper"], nonterminals=4, side=8, evaluations=8000)
    first, again, other = (evolve(corpus, settings, seed) for seed in (0, 0, 1))
    best = [generation.fitness.max() for generation in first.history]
    assert best == sorted(best) and best[0] < best[-1] < 1
    assert 8000 <= first.history[-1].evaluations < 8000 + 2 * 64
    assert format_grammar(first.grammar) == format_grammar(again.grammar)
    assert not np.array_equal(first.history[0].fitness, other.history[0].fitness)


def test_a_long_exception_outside_the_sample_is_still_parsed():
    sentences = [*sample(load_grammar("palindrome"), 300, seed=1).sentences(), "a b " * 13]
    corpus = Corpus.from_sentences(sentences)
    assert chart.accepts(evolve(corpus, EvolutionSettings(restarts=3)).grammar, corpus).all()


def test_empty_sequences_are_left_out_with_a_warning():
    with pytest.warns(InputWarning, match="line 21 is empty"):
        grammar = evolve(Corpus.from_sentences(["a b"] * 20 + [""])).grammar
    assert same_language(grammar, parse_grammar("S -> 'a' 'b'"))


def test_the_command_keeps_odd_words_and_the_number_of_nonterminals(cli, tmp_path):
    source, output = tmp_path / "odd.txt", tmp_path / "out.pcfg"
    source.write_text("# |\n# # | |\nNA '\n" * 10)
    assert cli("evolve", source, "-o", output, "--nonterminals", 3).code == 0
    grammar = load_grammar(output)
    assert len(grammar.nonterminals) <= 3
    assert chart.accepts(grammar, read_corpus(source)).all()


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("a b\n", ["--nonterminals", 100], "1,000,200 rules"),
        ("".join(f"w{n} x\n" for n in range(99)), [], "35,968 rules"),
        ("a b " * 60, [], "line 1: the shortest sequence with 'a' has 120 tokens"),
    ],
    ids=["nonterminals", "words", "length"],
)
def test_too_large_a_problem_is_refused(cli, tmp_path, text, flags, message):
    source, output = tmp_path / "in.txt", tmp_path / "out.pcfg"
    source.write_text(text)
    outcome = cli("evolve", source, "-o", output, *flags)
    assert outcome.code == 2 and not output.exists()
    assert message in outcome.err and "syntagma learn" in outcome.err


@pytest.mark.parametrize("sampled", [False, True])
def test_the_baseline_keeps_its_likeliest_start(sampled):
    corpus = sample(load_grammar("anbn"), 100, seed=1)
    found = inside_outside(corpus, 4, steps=400, iterations=40, seed=0, sampled=sampled)
    bits = [chart.score(grammar, corpus).sum() for _, grammar in found.records]
    assert found.starts >= 10 and bits[0] < bits[-1]
    assert len(found.grammar) < 72 and chart.accepts(found.grammar, corpus).all()


def test_an_experiment_tells_success_from_failure(run_experiment):
    finished = run_experiment(
        teacher="anbn",
        trials=2,
        test_sentences=20,
        variants={
            "evolve": {"method": "evolve"},
            "cramped": {"method": "inside-outside", "nonterminals": 1, "check_language": True},
        },
    )
    assert finished.metric("success", "evolve") == 1
    assert finished.metric("success", "cramped") == 0
    spent = finished.metric("evaluations", "evolve")
    assert 0 < finished.metric("evaluations_to_success", "evolve") < spent
    for name in ("successes", "fitness", "torus"):
        assert (finished.folder / "figures" / f"{name}.png").is_file()
