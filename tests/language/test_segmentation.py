import io
import math
from collections import Counter
from itertools import pairwise

import naive_language
import numpy as np
import pandas as pd
import pytest

from syntagma import chart
from syntagma.corpus import Corpus, read_corpus
from syntagma.grammar import load_grammar
from syntagma.segment import bigram, bigram_kernels, words
from syntagma.segment.collocations import split_collocations
from syntagma.segment.scores import describe
from syntagma.segment.stream import Letters

LINES = ["ab c ab", "c ab ba", "ab c a", "ba ab c c", "ab c ab ba"]


class Tiny:
    """A few lines in the sampler's terms; the last line is the one that is drawn again."""

    def __init__(self):
        self.words = ["\n", *(word for line in LINES for word in (*line.split(), "\n"))]
        self.text = "".join(self.words)
        self.letters = Letters(np.array(["\nabc".index(c) for c in self.text], dtype=np.int32))
        self.cuts = np.zeros(len(self.text) + 1, dtype=bool)
        self.cuts[np.cumsum([0, *map(len, self.words)])] = True
        self.model = bigram.counted(self.letters, self.cuts)

    def split(self):
        return [self.text[a:b] for a, b in pairwise(np.flatnonzero(self.cuts))]

    def naive(self, words):
        def spell(word):
            start = self.text.index(word)
            return bigram_kernels.spell(self.model[1], start, start + len(word))

        return naive_language.WordBigram(words, bigram.PRIOR, spell)


def test_a_flip_changes_the_closed_form_probability_by_what_it_says():
    tiny = Tiny()
    sites = [i for i in range(1, len(tiny.text)) if "\n" not in tiny.text[i - 1 : i + 1]]
    for site in np.random.default_rng(0).choice(sites, 60):
        before = tiny.naive(tiny.split()).log_probability()
        change = bigram_kernels.flip(*tiny.model, site)
        assert change == pytest.approx(tiny.naive(tiny.split()).log_probability() - before)


def test_a_line_is_drawn_in_proportion_to_its_probability_given_the_rest():
    tiny, last = Tiny(), LINES[-1].replace(" ", "")
    kept = len(tiny.words) - len(LINES[-1].split()) - 1
    rest = tiny.naive(tiny.words[:kept])
    expected = {
        split: math.prod(rest.predict(*pair) for pair in pairwise(("\n", *split, "\n")))
        for split in naive_language.segmentations(last)
    }
    random, drawn, start = np.random.default_rng(0), Counter(), len(tiny.text) - len(last) - 1
    for _ in range(4000):
        bigram_kernels.sweep(*tiny.model, random.random(len(tiny.text)), start)
        drawn[tuple(tiny.split()[kept:-1])] += 1 / 4000
    for split, probability in expected.items():
        assert drawn[split] == pytest.approx(probability / sum(expected.values()), abs=0.025)


def test_a_collocation_is_split_and_a_word_that_only_looks_like_one_is_not():
    spaced = ["we saw a cat", "we saw my way", "you saw a dog", "go away now"] * 20
    letters, truth = words.to_letters(Corpus.from_sentences([*spaced, "we saw a dog"]))
    found = words.to_letters(Corpus.from_sentences([*spaced, "we sawa dog"]))[1]
    assert list(split_collocations(letters, found)) == list(truth)


def test_scores_of_a_worked_example():
    letters, truth = words.to_letters(Corpus.from_sentences(["the big dog", "a dog"]))
    found = words.to_letters(Corpus.from_sentences(["thebig dog", "a d og"]))[1]
    scores = describe(letters, found, truth)
    assert scores["error"] == pytest.approx(1 / 13)
    assert scores["boundary_f1"] == pytest.approx(2 / 3)
    assert scores["token_f1"] == pytest.approx(2 / 5)
    assert (scores["lexicon_precision"], scores["lexicon_recall"]) == (2 / 5, 2 / 4)
    assert scores["entropy"] == pytest.approx(5 * math.log2(5) / 13)


def test_alice_has_the_entropies_that_the_thesis_gives(dataset):
    text = read_corpus(dataset("alice") / "alice_words.txt")
    letters, truth = words.to_letters(text)
    assert describe(letters, np.ones_like(truth))["entropy"] == pytest.approx(4.16, abs=0.01)
    assert describe(letters, truth)["entropy"] == pytest.approx(2.17, abs=0.02)


def invented(alphabet, seed=0):
    random = np.random.default_rng(seed)
    lexicon = ["".join(random.choice(alphabet, random.integers(2, 6))) for _ in range(40)]
    return [" ".join(random.choice(lexicon, random.integers(2, 9))) for _ in range(300)]


@pytest.mark.parametrize(
    "alphabet",
    [list("aAbBcC#&*()"), [chr(0x4E00 + i) for i in range(200)], ["कि", "का", "क", "मे", "म", "तो"]],
    ids=["phonemes", "chinese", "devanagari"],
)
def test_command_finds_invented_words_without_seeing_the_spaces(cli, tmp_path, alphabet):
    spaced, bare, report = tmp_path / "spaced", tmp_path / "bare", tmp_path / "report"
    spaced.write_text("\n".join(invented(alphabet)) + "\n")
    bare.write_text(spaced.read_text().replace(" ", ""))
    outcome = cli("segment", bare, "--truth", spaced, "--report", report)
    assert outcome.out.replace(" ", "") == bare.read_text()
    assert outcome.out == cli("segment", spaced).out
    assert pd.read_csv(report, sep="\t")["boundary_f1"][0] > 0.9


def test_a_text_on_one_line_is_segmented_too():
    letters, truth = words.to_letters(Corpus.from_sentences([" ".join(invented(list("abcdefgh")))]))
    assert describe(letters, bigram.segment(letters), truth)["boundary_f1"] > 0.9


@pytest.mark.parametrize("method", ["bigram", "mex"])
@pytest.mark.parametrize("text", ["a\n", "ab\n\nab\nb\n", "a" * 3000 + "\n", "ACGTACGTAC\n" * 3])
def test_odd_texts_come_back_whole(cli, tmp_path, method, text):
    (tmp_path / "in").write_text(text)
    assert cli("segment", tmp_path / "in", "--method", method).out.replace(" ", "") == text


def test_mex_reports_each_alpha(cli, tmp_path):
    (tmp_path / "in").write_text("\n".join(invented(list("abcdefgh"))))
    outcome = cli("segment", tmp_path / "in", "--method", "mex", "--truth", tmp_path / "in")
    report = pd.read_csv(io.StringIO(outcome.err), sep="\t", index_col="alpha")
    assert list(report.index) == [0.001, 0.01, 0.1, 0.5, 1]
    assert report["error"].is_monotonic_decreasing
    assert report["tokens"][0.5] == len(outcome.out.split())


@pytest.mark.parametrize(
    ("truth", "message"), [("a b\nc x\n", "line 2 at letter 2"), ("a b\n", "has 1 lines")]
)
def test_a_truth_of_another_text_is_refused(cli, tmp_path, truth, message):
    (tmp_path / "in").write_text("ab\ncd\n")
    (tmp_path / "truth").write_text(truth)
    outcome = cli("segment", tmp_path / "in", "--truth", tmp_path / "truth")
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


def test_a_text_without_spaces_is_segmented_without_doubts(run_experiment, tmp_path):
    (tmp_path / "in.txt").write_text("thedogruns\nthecatruns\nadogsleeps\n" * 5)
    run = run_experiment(method="segment", corpus=str(tmp_path / "in.txt"), procedure="mex")
    assert "read as one word" not in run.report
    assert "thedogruns" in (run.folder / "files" / "segmented.txt").read_text().replace(" ", "")


def test_segment_experiment(run_experiment):
    variants = {"ours": {}, "control": {"procedure": "mex", "scramble": True}}
    run = run_experiment(method="segment", teacher="english", sentences=300, variants=variants)
    assert run.metric("boundary_f1", "ours") > 0.7
    assert run.metric("entropy", "control, true words") == run.metric("entropy", "ours, true words")
    text = read_corpus(run.folder / "files" / "ours.segmented.txt", "letters")
    assert chart.accepts(load_grammar(run.folder / "grammar.pcfg"), text.take(range(5))).all()
