"""The language learner, from the library and from the command."""

import re
from dataclasses import replace

import nltk
import numpy as np
import pytest

import syntagma
from syntagma import chart
from syntagma.base.bundle import ROOT
from syntagma.base.errors import InputWarning
from syntagma.base.threads import set_threads
from syntagma.chart.encoding import encode
from syntagma.chart.parser import parser_for
from syntagma.corpus import Corpus, read_corpus
from syntagma.datasets import statements
from syntagma.evaluate.brackets import compare_trees
from syntagma.induce.kinds import choose_kind
from syntagma.induce.language import learner
from syntagma.induce.language.outline import Outline
from syntagma.induce.language.outlining import outline_of
from syntagma.induce.language.vocabulary import units_of
from syntagma.language_model.prefixes.surprisal import continuations

MANUAL = ROOT / "resources" / "data" / "manual" / "manual.txt"
TARGETS = ["ta1", "emile", "english", "arith", "dyck1", "dyck2", "anbn", "palindrome"]
TARGETS += ["palindrome3", "equal-ab"]


@pytest.fixture(scope="module")
def manual():
    return read_corpus(MANUAL)


@pytest.fixture(scope="module")
def grammar(manual):
    return learner.learn(manual, learners=3)


@pytest.fixture
def briefly(monkeypatch):
    monkeypatch.setattr(learner, "LEARNER_BATCHES", 10)
    monkeypatch.setattr(learner, "BATCHES", 10)


def test_it_finds_subjects_and_hides_its_helpers(grammar, manual):
    sentences = [s for s in manual.sentences() if s[0] == "the" and s[2] == "is"]
    trees = syntagma.parse(grammar, sentences)
    subjects = [(0, 2) in {span[1:] for span in tree.spans()} for tree in trees]
    assert len(subjects) >= 10 and np.mean(subjects) > 0.7
    assert not re.search(r"\^|\(H\d", " ".join(map(str, trees)))
    whole = (tree for tree, _ in chart.viterbi(grammar, Corpus.from_sentences(sentences)))
    assert trees == [tree.relabelled(grammar.labels) for tree in whole]
    assert "the CODE" in " ".join(grammar.notes.values())


def test_nltk_and_we_read_the_written_grammar(grammar, tmp_path):
    syntagma.write_grammar(grammar, path := tmp_path / "g.pcfg")
    assert len(nltk.PCFG.fromstring(path.read_text()).productions()) == len(grammar)
    sentences = ["The zorbling is frobnicated ."]
    assert syntagma.parse(syntagma.load_grammar(path), sentences) == syntagma.parse(
        grammar, sentences
    )


def test_the_fast_engine_equals_the_general_one_on_it(grammar, manual):
    parser, text = parser_for(grammar), encode(grammar, manual.take(manual.lengths == 7))
    (bits, counts), (true_bits, true_counts) = parser.fast.expect(text), parser.sparse.expect(text)
    assert bits == pytest.approx(true_bits, rel=1e-9)
    assert counts == pytest.approx(true_counts, abs=1e-7)


def test_any_words_in_any_order_have_a_parse(grammar):
    sentences = ["zorb", ". . , the", "猫 ¿ 3.14 THE of of", "the " * 60]
    for posterior in (False, True):
        trees = syntagma.parse(grammar, sentences, posterior=posterior)
        assert [tree.leaves() for tree in trees] == [s.split() for s in sentences]


def test_a_new_word_is_classed_by_its_case_or_its_ending(grammar):
    def class_of(sentence):
        return re.findall(r"\((\S+) [^()\s]+\)", syntagma.parse(grammar, [sentence])[0].penn())

    assert class_of("The Value IS frobnicated .") == class_of("the value is evaluated .")


def test_next_words_are_a_distribution(grammar):
    after = continuations(grammar, ["the", "value", "of"])
    assert sum(after.values()) == pytest.approx(1)
    assert max(after, key=after.get) in ("the", "CODE", "a")


def test_an_outline_survives_its_tables(grammar, manual):
    outline = outline_of(grammar, manual.take(np.arange(100)))
    again = Outline.from_tables(**outline.tables())
    assert (again.classes, again.phrases) == (outline.classes, outline.phrases)
    assert [e.tree for e in again.examples] == [e.tree for e in outline.examples]
    for ours, theirs in zip(again.examples, outline.examples, strict=True):
        assert ours.confidence == pytest.approx(theirs.confidence, abs=1e-4)


@pytest.mark.filterwarnings("ignore:.*most lines have over 40 words")
def test_a_text_of_long_lines_has_an_outline(manual, briefly):
    words = [word for sentence in manual.sentences() for word in sentence]
    corpus = Corpus.from_sentences([words[:200], words[200:400]])
    outline = outline_of(learner.learn(corpus, 1), corpus)
    assert sum(entry.share for entry in outline.classes) == pytest.approx(1)
    assert outline.phrases and outline.examples


def test_the_seed_decides_the_grammar_and_neither_threads_nor_trees_do(manual, briefly):
    corpus = manual.take(np.arange(200))
    trees = tuple(f"(S {' '.join(words)})" for words in corpus.sentences())
    set_threads(1)
    first, other = (str(learner.learn(corpus, 3, seed)) for seed in (0, 1))
    set_threads(3)
    assert str(learner.learn(replace(corpus, trees=trees), 3, 0)) == first != other


def test_mirrored_text_is_seen_to_have_its_heads_last(manual):
    mirrored = Corpus.from_sentences(words[::-1] for words in manual.sentences())
    assert learner.prepare(mirrored).heads_last and not learner.prepare(manual).heads_last


def test_it_beats_right_branching_on_a_real_treebank(dataset):
    masc = read_corpus(dataset("masc") / "masc.bare.train.trees.gz")
    masc = masc.take(masc.lengths <= 15)
    gold = masc.take(np.arange(0, len(masc), 3))
    scores = compare_trees(gold, syntagma.parse(learner.learn(masc, learners=3), gold))
    assert scores["f1"] > scores["right_branching_f1"] + 0.04


@pytest.mark.parametrize("name", TARGETS)
@pytest.mark.parametrize("size", [200, 5000])
def test_the_bundled_grammars_go_to_the_search(name, size):
    assert choose_kind(syntagma.sample(syntagma.load_grammar(name), size)).kind == "rules"


def test_python_statements_go_to_the_search(tmp_path):
    statements.prepare({}, tmp_path)
    assert choose_kind(read_corpus(tmp_path / "statements.train.txt")).kind == "rules"


def test_real_text_is_a_language_unless_the_search_is_asked_for(manual):
    assert choose_kind(manual).kind == choose_kind(manual, "language", effort=1).kind == "language"
    assert choose_kind(manual, effort=1).kind == choose_kind(manual, "rules").kind == "rules"


def test_the_command_says_what_it_chose_and_shows_what_it_found(cli, briefly, tmp_path):
    (path := tmp_path / "prose.txt").write_text(
        " ".join(
            line.capitalize().replace(" .", ".").replace(" ,", ",")
            for line in MANUAL.read_text().splitlines()[:150]
        )
    )
    done = cli("learn", path, "--prose", "--picture", tmp_path / "g.svg")
    assert done.code == 0 and "kind: language (an open language" in done.err
    assert re.search(r"^  THE .* the ", done.err, re.M) and re.search(r"\[P\d+:\d\.\d\d ", done.err)
    assert "held-out coverage: 100.0%" in done.err and "warning" not in done.err
    assert "'The'" in done.out and (tmp_path / "g.svg").stat().st_size > 0


@pytest.mark.parametrize(
    "lines", [["a"], ["a", "b", "c"] * 20, [". ,", "! ?"], ["a b"], ["a b c d e " * 7], ["<unk> S"]]
)
def test_tiny_inputs_get_a_grammar_and_a_warning(cli, briefly, tmp_path, lines):
    (path := tmp_path / "tiny.txt").write_text("\n".join(lines))
    flags = "--kind", "language", "--effort", 1, "--tokens", "words"
    done = cli("learn", path, *flags, "-o", tmp_path / "g.pcfg")
    assert done.code == 0 and "too little text" in done.err
    assert all(syntagma.parse(syntagma.load_grammar(tmp_path / "g.pcfg"), [*lines, "x y z"]))


def test_shuffled_words_and_whole_paragraphs_get_a_warning(manual):
    shuffled = replace(manual, tokens=np.random.default_rng(0).permutation(manual.tokens))
    with pytest.warns(InputWarning, match="a word tells almost nothing of the next"):
        learner.prepare(shuffled)
    words = [word for sentence in manual.sentences() for word in sentence]
    with pytest.warns(InputWarning, match="most lines have over 40 words"):
        text = learner.prepare(Corpus.from_sentences([words[:5000], words[5000:]]))
    assert text.lengths.max() <= 25


def test_held_out_words_have_no_say_in_the_forms_of_rare_ones():
    training = ["the dog is running", "the cat is jumping"] * 2
    held_out = [f"the {letter}owing" for letter in "abcdefghijkl"]
    fold = Corpus.from_sentences(training + held_out).take(range(len(training)))
    assert units_of(fold).names == units_of(Corpus.from_sentences(training)).names
