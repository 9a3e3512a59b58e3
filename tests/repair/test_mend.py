import numpy as np
import pytest

from syntagma.base.threads import set_threads
from syntagma.chart import accepts
from syntagma.corpus import Corpus, read_corpus
from syntagma.datasets import manual
from syntagma.evaluate.teacher import compare
from syntagma.grammar import load_grammar, sample
from syntagma.repair import RepairSettings, diagnose, mend
from syntagma.repair.edit import removing
from syntagma.repair.fitting import fit
from syntagma.repair.recovery import choose_deletions, recover
from syntagma.repair.reports.table import parse_productions, table_rows


@pytest.mark.parametrize(
    ("name", "missing"),
    [
        ("anbn", "S -> 'a' 'b'"),
        ("arith", "F -> '(' E ')'"),
        ("palindrome", "S -> 'b' S 'b'"),
        ("ta1", "s4 -> 'that' np2 iv5 iv6 iv4 np2"),
        ("ta1", "np2 -> 'the' noun"),
        ("english", "NP -> NPp"),
    ],
)
def test_one_deletion_is_mended_by_one_rule(name, missing):
    whole = load_grammar(name)
    corpus, deleted = sample(whole, 120, 0), parse_productions(missing, "", whole)
    corpus = corpus.take(corpus.lengths <= 20)
    ranks, mended = recover(removing(whole, deleted), corpus, deleted, RepairSettings())
    assert ranks["evidence"][0] <= 10
    assert len(mended.added) == 1
    assert min(compare(mended.grammar, whole, corpus, 0, n=200, max_length=40)) >= 0.95


def test_deleted_rules_are_needed_and_come_back_together():
    whole = load_grammar("emile")
    corpus = sample(whole, 60, 2)
    deleted = choose_deletions(whole, corpus, 3, needed=5, seed=2)
    for production, failing in deleted.items():
        assert (~accepts(removing(whole, [production]), corpus)).sum() == failing >= 5
    mended = mend(removing(whole, deleted), corpus)
    assert len(mended.added) == 3
    assert min(compare(mended.grammar, whole, corpus, 0, n=200)) >= 0.95


def test_scrambled_sentences_get_no_rules():
    whole, random = load_grammar("emile"), np.random.default_rng(0)
    sentences = sample(whole, 100, 0).sentences()
    sentences[:8] = [random.permutation(words).tolist() for words in sentences[:8]]
    deleted = parse_productions("Vt -> 'sees'", "", whole)
    assert mend(removing(whole, deleted), Corpus.from_sentences(sentences)).added == deleted


def test_unused_productions_outlive_the_refit():
    mended = mend(
        load_grammar("arith"), Corpus.from_sentences(["x + w", "w * x", "x"] * 10)
    ).grammar
    assert accepts(mended, Corpus.from_sentences(["( w * z )"])).all()
    probability = {str(rule): rule.probability for rule in mended.productions}
    assert probability["F -> 'x'"] > 10 * probability["F -> 'z'"]


def test_a_grammar_is_loose_if_bigrams_beat_it():
    whole = load_grammar("emile")
    assert not fit(whole, sample(whole, 100, 0)).loose
    habits = ["John sees Mary", "Mary knows the man", "the man likes John"] * 30
    assert fit(whole, Corpus.from_sentences(habits)).loose


def test_the_table_does_not_depend_on_the_threads():
    whole = load_grammar("english")
    grammar, corpus = removing(whole, whole.productions[3:4]), sample(whole, 20, 0)
    tables = []
    for threads in (1, 3):
        set_threads(threads)
        found = diagnose(grammar, corpus)[1]
        tables.append(list(table_rows(found, found.rank(), 100)))
    assert tables[0] == tables[1]


def test_the_manual_has_a_thousand_sentences_and_many_parse(tmp_path):
    manual.prepare({}, tmp_path)
    corpus = read_corpus(tmp_path / "manual.txt")
    assert len(corpus.distinct()) == 1000
    assert 0.3 < accepts(load_grammar("technical-english"), corpus).mean() < 0.8
