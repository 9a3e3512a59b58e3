import re
import signal
import subprocess
import sys
from contextlib import nullcontext
from threading import Event

import numpy as np
import pytest

from syntagma import chart
from syntagma.base.errors import InputWarning
from syntagma.cli import learn_rules
from syntagma.corpus import Corpus, read_corpus
from syntagma.datasets.statements import statements_in
from syntagma.datasets.targets import random_target
from syntagma.evaluate.python_syntax import is_python
from syntagma.evaluate.teacher import compare
from syntagma.grammar import format_grammar, load_grammar, parse_grammar, sample, trim
from syntagma.induce.rules import learner, sampling, warming
from syntagma.induce.rules.backoff import without_backoff
from syntagma.induce.rules.learner import SearchTask
from syntagma.induce.rules.search import Search
from syntagma.induce.rules.starting.importing import parse_with
from syntagma.induce.rules.starting.starts import STARTS


@pytest.fixture(autouse=True)
def little_patience(monkeypatch):
    monkeypatch.setattr(learner, "PATIENCE", 6)


@pytest.fixture
def text(tmp_path):
    def write(lines, name="input.txt"):
        (tmp_path / name).write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
        return tmp_path / name

    return write


def lines_of(name, n, seed=0):
    return [" ".join(sentence) for sentence in sample(load_grammar(name), n, seed).sentences()]


def test_learns_the_target_rules_and_reports_on_held_out_sentences(cli, text, tmp_path):
    outcome = cli("learn", text(lines_of("anbn", 200)), "--picture", tmp_path / "g.svg")
    assert [str(p) for p in parse_grammar(outcome.out).productions] == [
        "S -> 'a' S 'b'",
        "S -> 'a' 'b'",
    ]
    assert 0 < int(re.search(r"held-out coverage: 100.0% of (\d+)", outcome.err)[1]) <= 20
    assert "bigram" in outcome.err
    assert ">S<" in (tmp_path / "g.svg").read_text()


def test_repeating_random_sentences_earns_no_held_out_coverage(cli, text):
    words = np.random.default_rng(0).choice([f"w{k}" for k in range(30)], (40, 6))
    outcome = cli("learn", text([" ".join(row) for row in words] * 5), "--kind", "rules")
    assert "held-out coverage: 0.0% of 20" in outcome.err


def test_recovers_a_random_target_in_a_readable_form():
    target = random_target(107)
    corpus = sample(target, 400, 0)
    grammar = learner.learn(corpus, effort=2)
    assert compare(grammar, target, corpus, 0, n=200).f1 > 0.95
    assert len(trim(grammar)) == len(grammar) <= 1.5 * len(target)
    uses = np.bincount(grammar.symbols[grammar.symbols >= 0], minlength=len(grammar.nonterminals))
    assert not ((uses == 1) & (np.bincount(grammar.lhs) == 1))[1:].any()
    assert (np.diff(grammar.probabilities)[np.diff(grammar.lhs) == 0] <= 0).all()
    assert grammar.notes["S"].startswith("as in ")


@pytest.mark.parametrize("start", STARTS)
def test_every_start_accepts_every_training_sentence(start):
    random = np.random.default_rng(0)
    corpus = Corpus.from_sentences(
        random.choice(list("abcde"), n).tolist() for n in random.integers(1, 7, 45)
    )
    task = SearchTask(corpus)
    assert chart.accepts(task.grammar(task.attempt(0, start)), corpus).all()


def test_the_seed_decides_the_grammar_and_the_threads_do_not(cli, text):
    path = text(lines_of("emile", 25))
    assert cli("learn", path, "--quiet", "--threads", 1) == cli(
        "learn", path, "--quiet", "--threads", 3
    )


@pytest.mark.parametrize(
    "lines", [["a"], ["a a a a"], ["# -> |", "NA it's \"x'\" $x$", "S P1 <unk> [ ]"]]
)
def test_tiny_corpora_and_awkward_words_survive(cli, text, lines):
    outcome = cli("learn", text(lines), "--tokens", "words", "--effort", 2)
    assert chart.accepts(parse_grammar(outcome.out), Corpus.from_sentences(lines)).all()


@pytest.mark.filterwarnings("ignore::syntagma.base.errors.InputWarning")
def test_ambiguous_bases_and_empty_records(cli, inputs):
    outcome = cli("learn", inputs / "hairpins-odd.fa", "--effort", 1)
    grammar, corpus = parse_grammar(outcome.out), read_corpus(inputs / "hairpins-odd.fa")
    assert set(grammar.terminals) <= set("acgu")
    assert (chart.accepts(grammar, corpus) == (corpus.lengths > 0)).all()


def test_finds_the_base_pairs_of_hairpins():
    hairpin = parse_grammar("S -> 'a' S 'u' | 'u' S 'a' | 'g' S 'c' | 'c' S 'g' | 'g' 'a' 'a' 'a'")
    corpus = sample(hairpin, 150, 0)
    assert compare(learner.learn(corpus, effort=2), hairpin, corpus, 0, n=200).f1 > 0.99


def test_repeats_are_evidence_in_a_small_language():
    target = load_grammar("equal-ab")
    corpus = sample(target, 500, 100)
    assert compare(learner.learn(corpus, effort=1), target, corpus, 0, n=200).f1 > 0.95


def test_open_gives_any_sentence_a_finite_score(cli, text):
    grammar = parse_grammar(
        cli("learn", text(lines_of("emile", 60)), "--open", "--quiet", "--effort", 1).out
    )
    new = Corpus.from_sentences(
        ["John likes the car", "car the likes John", "zebra", "the zebra sees sees"]
    )
    bits = chart.score(grammar, new)
    assert np.isfinite(bits).all()
    assert bits[0] > bits[1] + 10
    assert chart.accepts(without_backoff(grammar), new).tolist() == [True, False, False, False]


def test_from_mends_a_grammar_and_keeps_its_names(cli, text):
    whole = "Sentence -> Phrase Verb Phrase\nPhrase -> 'the' Size Noun\nSize -> 'big' Size |\n"
    whole += "Verb -> 'sees' | 'likes'\nNoun -> 'cat' | 'dog' | 'cow'"
    corpus = sample(parse_grammar(whole), 200, 0)
    given = text([whole.replace("'cow'", "'unicorn' | Missing")], "given.pcfg")
    lines = map(" ".join, corpus.sentences())
    grammar = parse_grammar(
        cli("learn", text(lines), "--from", given, "--effort", 1, "--quiet").out
    )
    assert grammar.start_symbol == "Sentence"
    assert {str(p) for p in grammar.productions if p.lhs == "Verb"} == {
        "Verb -> 'sees'",
        "Verb -> 'likes'",
    }
    assert compare(grammar, parse_grammar(whole), corpus, 0, n=200).f1 == 1


def test_a_large_corpus_is_learned_from_a_sample_and_then_all_accepted(monkeypatch):
    monkeypatch.setattr(sampling, "SAMPLE_TOKENS", 150)
    corpus = Corpus.from_sentences(
        [*lines_of("emile", 80), *(f"w{n} likes Mary" for n in range(9))]
    )
    with pytest.warns(InputWarning, match="learned from .* distinct sequences"):
        grammar = learner.learn(corpus, effort=1)
    assert chart.accepts(grammar, corpus).all()


def test_ctrl_c_writes_the_best_grammar_so_far(cli, text, tmp_path, monkeypatch):
    monkeypatch.setattr(
        Search, "kick", lambda self, optimum: signal.raise_signal(signal.SIGINT) or optimum.rules
    )
    path, output = text(lines_of("emile", 100)), tmp_path / "g.pcfg"
    outcome = cli("learn", path, "-o", output, "--threads", 1)
    assert (outcome.code, outcome.err[:12]) == (130, "interrupted:")
    assert chart.accepts(load_grammar(output), read_corpus(path)).all()
    assert len(load_grammar(output)) < 70


def test_a_search_stopped_at_once_lists_the_sentences():
    stop = Event()
    stop.set()
    grammar = SearchTask(Corpus.from_sentences(["a b", "b c"]), stop=stop).run().grammar
    assert format_grammar(grammar).endswith("S -> 'a' 'b' [0.5] | 'b' 'c' [0.5]\n")


@pytest.mark.parametrize(
    ("lines", "flags", "message"),
    [
        (["a b", "a " * 1001], [], "line 2: 1,001 tokens is past"),
        (["a b"], ["--effort", 0], "--effort"),
        (["a b"], ["--picture", "g.txt"], "must end in .svg"),
        (["a b"], ["--test", "absent.txt"], "absent.txt: no such file"),
    ],
)
def test_bad_input_is_refused_with_nothing_written(cli, text, tmp_path, lines, flags, message):
    outcome = cli("learn", text(lines), "-o", tmp_path / "g.pcfg", *flags)
    assert outcome.code == 2
    assert message in outcome.err
    assert not (tmp_path / "g.pcfg").exists()


def test_learn_is_the_default_method_and_matches_its_teacher(run_experiment):
    finished = run_experiment(teacher="anbn", trials=1, effort=2, test_sentences=50)
    assert (finished.metric("f1"), finished.metric("rules")) == (1, 2)
    assert (finished.folder / "figures" / "grammar.png").exists()


def test_the_figure_of_coverage_leaves_out_the_back_off_rules(run_experiment, text):
    files = {"corpus": str(text(["a b", "a a b b"])), "test": str(text(["a b", "b a"], "test.txt"))}
    finished = run_experiment(**files, open=True, effort=1)
    assert (finished.metric("coverage"), finished.metric("closed_coverage")) == (1, 0.5)
    drawn = (finished.folder / "figures" / "coverage.tsv").read_text()
    assert drawn.split()[-1] == "0.5"


def test_the_python_referee_judges_generated_statements(run_experiment, text):
    target = parse_grammar(
        "S -> 'NAME' '=' E\nE -> 'NAME' | 'NUMBER' | '(' E ')' | '[' E ',' E ']'"
    )
    train, test = (
        map(" ".join, sample(target, 100, seed, max_length=500).sentences()) for seed in (0, 1)
    )
    files = {"corpus": str(text(train)), "test": str(text(test, "test.txt"))}
    finished = run_experiment(**files, referee="python", effort=1, test_sentences=50)
    assert finished.metric("f1") > 0.9
    assert finished.metric("grammar_bits") < finished.metric("bigram_bits")
    assert not is_python(["NUMBER", "=", "NAME"])


def test_statements_are_simple_one_line_and_reduced_to_token_types(text):
    module = text(
        ["if a:", "    b = f(1, 'x')  # note", "else: pass", "c = [", "  1]", "del d", "pass"],
        "m.py",
    )
    assert list(statements_in(module)) == ["NAME = NAME ( NUMBER , STRING )", "del NAME"]


def test_two_searches_agree_only_on_the_same_language_at_about_the_same_length():
    task = SearchTask(sample(load_grammar("anbn"), 100, 0))
    found = task.attempt(0)
    assert task.agree(found, found._replace(bits=1.005 * found.bits))
    assert not task.agree(found, found._replace(bits=1.02 * found.bits))
    loose = parse_with(parse_grammar("S -> A S | A\nA -> 'a' | 'b'"), task.types).rules()
    other = found._replace(rules=task._describe(loose).compact())
    assert not task.agree(found, other)
    assert not task.agree(other, found)


@pytest.mark.parametrize(
    ("agreeing", "effort", "searches"), [(1, None, 2), (0, None, 4), (1, 3, 3)]
)
def test_searches_stop_at_agreement_unless_an_effort_is_given(
    monkeypatch, agreeing, effort, searches
):
    monkeypatch.setattr(SearchTask, "agree", lambda *_: agreeing)
    numbers = set()
    corpus = Corpus.from_sentences(["a b", "a a b b"])
    SearchTask(corpus, watch=lambda number, *_: numbers.add(number)).run(effort)
    assert numbers == set(range(searches))


def test_warming_up_compiles_the_kernels_that_a_search_needs_last():
    check = (
        "from syntagma.induce.rules import warming; from syntagma.induce.rules.state import cover;"
        "from syntagma.chart.sparse import kernels; warming.warm_up();"
        "assert cover.parse_corpus.signatures and kernels.parse.signatures"
    )
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0


def test_the_command_has_a_spare_core_warm_up(cli, text, monkeypatch):
    asked = []
    monkeypatch.setattr(
        learn_rules, "compiling_ahead", lambda name: nullcontext(asked.append(name))
    )
    cli("learn", text(lines_of("anbn", 50)), "--quiet", "--effort", 1)
    assert asked == [warming.__name__]
