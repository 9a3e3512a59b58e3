"""The treebank learner, and its engine against the general one."""

from collections import Counter
from dataclasses import replace

import nltk
import numpy as np
import pytest
from naive_treebank import naive_counts, toy_treebank
from numpy.testing import assert_allclose

import syntagma
from syntagma import chart
from syntagma.base.threads import set_threads
from syntagma.chart.encoding import encode
from syntagma.chart.latent.choice import latent_engine
from syntagma.chart.latent.decoding import edge_uses
from syntagma.corpus import Corpus, read_corpus
from syntagma.corpus.tree import Tree
from syntagma.evaluate.brackets import compare_trees
from syntagma.grammar import Production, Terminal, parse_grammar
from syntagma.grammar.write import format_grammar
from syntagma.induce.treebank.binary import binary_trees
from syntagma.induce.treebank.fitting import recounted
from syntagma.induce.treebank.learner import learn_treebank
from syntagma.induce.treebank.lexicon import lexicon_of
from syntagma.induce.treebank.model import plain_member
from syntagma.induce.treebank.splitting import split

pytestmark = pytest.mark.filterwarnings("ignore:.*thousands of trees")

# Ambiguous; with new words; one word; and in an order that no tree had.
SENTENCES = [
    "the fox saw a hen of the owl near a dog .",
    "The old gnu chased a zebra near the ant .",
    "fox",
    "saw . the the of",
]


@pytest.fixture(scope="module")
def treebank(tmp_path_factory):
    return toy_treebank(tmp_path_factory.mktemp("trees") / "toy.mrg", 300, seed=0)


@pytest.fixture(scope="module")
def grammar(treebank):
    return learn_treebank(treebank, members=2)


def for_the_general_engine(grammar):
    general = replace(grammar, extras={"new_words": "by form"})
    assert latent_engine(grammar) and not latent_engine(general)
    return general


def read(tmp_path, *trees):
    (tmp_path / "trees.mrg").write_text("\n".join(trees))
    return read_corpus(tmp_path / "trees.mrg")


def test_scores_equal_the_general_engines(grammar):
    long = "saw . " * 50  # So improbable that its chart is rescaled.
    corpus = Corpus.from_sentences([*SENTENCES, long, ""])
    expected = chart.score(for_the_general_engine(grammar), corpus)
    assert np.isfinite(expected[:-1]).all() and expected[-2] < -400
    assert_allclose(chart.score(grammar, corpus), expected, rtol=1e-9)


def test_best_derivations_equal_the_general_engines(grammar):
    corpus = Corpus.from_sentences(SENTENCES)
    expected = chart.viterbi(for_the_general_engine(grammar), corpus)
    for ours, theirs in zip(chart.viterbi(grammar, corpus), expected, strict=True):
        assert ours.bits == pytest.approx(theirs.bits, abs=1e-5)  # chosen in single precision
        assert ours.tree.leaves() == theirs.tree.leaves()


def test_an_unpruned_forest_has_the_general_engines_counts(treebank):
    grammar, corpus = learn_treebank(treebank, members=1), Corpus.from_sentences(SENTENCES[:1])
    engine = latent_engine(grammar)
    found = engine.tagger.taggings(encode(grammar, corpus), 0)
    whole, columns = engine.views.coarse
    forest = whole.forest(columns.summed(found), 0.0)
    uses = edge_uses(forest, engine.members["a"], found)
    counts = chart.expected_counts(for_the_general_engine(grammar), corpus).productions
    expected = np.bincount(engine.views.coarse_rule, counts[engine.layers.phrasal])
    assert_allclose(np.bincount(forest.rules, uses, len(expected)), expected, atol=1e-5)


def test_counts_on_known_trees_equal_a_sum_over_every_labelling(tmp_path):
    corpus = read(
        tmp_path,
        *["(S (NP (NN a)) (VP (VB b) (NP (NN c))))", "(S (NN a) (VB b) (VB d))"] * 2,
        *["(S (VP (VB b)))", "(S (NP (NN c) (NN a)))"] * 5,
    )
    trees, random = binary_trees(corpus), np.random.default_rng(0)
    lexicon = lexicon_of(trees, corpus.vocabulary)
    member = split(plain_member(trees, lexicon), random)[0]
    assert sum(len(paths) == 2 for paths in member.paths) >= 3
    noise = random.uniform(0.1, 2, member.counts.shape).astype(np.float32)
    member, leaves = replace(member, counts=member.counts * noise), lexicon.leaves(trees)
    found = recounted(member, list(trees.forests(leaves)))
    counts, word_counts = naive_counts(member, trees, leaves)
    assert_allclose(found.counts, counts, rtol=1e-5, atol=1e-7)  # in single precision
    assert_allclose(found.word_counts, word_counts, rtol=1e-5, atol=1e-7)


def test_the_plain_grammar_has_nltks_probabilities(treebank):
    rules = [rule for tree in treebank.trees for rule in nltk.Tree.fromstring(tree).productions()]
    theirs = nltk.induce_pcfg(nltk.Nonterminal("S"), rules)
    expected = {
        (str(rule.lhs()), tuple(map(str, rule.rhs()))): rule.prob()
        for rule in theirs.productions()
        if rule.is_nonlexical() and len(rule.rhs()) == 2
    }
    ours = {(lhs, rhs): p for lhs, rhs, p in learn_treebank(treebank, members=0).productions}
    assert len(expected) >= 4
    assert {rule: ours[rule] for rule in expected} == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("posterior", [False, True])
def test_subtypes_find_the_attachments_that_plain_rules_miss(
    treebank, grammar, tmp_path, posterior
):
    test, seen = toy_treebank(tmp_path / "test.mrg", 60, seed=1), set(treebank.sentences())
    test = test.take([sentence not in seen for sentence in test.sentences()])
    parsed = syntagma.parse(grammar, test, posterior=posterior)
    assert [tree.penn() for tree in parsed] == list(test.trees)
    plain = syntagma.parse(learn_treebank(treebank, members=0), test, posterior=posterior)
    assert compare_trees(test, plain)["labelled_pooled_f1"] < 0.98


def test_the_file_loads_in_nltk_and_parses_as_before(grammar):
    text = format_grammar(grammar)
    assert len(nltk.PCFG.fromstring(text).productions()) == len(grammar)
    again = parse_grammar(text)
    assert latent_engine(again)
    before, after = (syntagma.parse(each, SENTENCES, posterior=True) for each in (grammar, again))
    assert before == after


def test_the_seed_matters_and_the_threads_do_not(treebank, grammar):
    def learned(threads, seed):
        set_threads(threads)
        return format_grammar(learn_treebank(treebank, 2, seed))

    assert learned(1, 0) == learned(3, 0) == format_grammar(grammar) != learned(1, 1)


def test_new_words_are_tagged_by_their_endings(tmp_path):
    stems = [first + second for first in "bcdfg" for second in "aeiou"]
    trees = [f"(S (NN {stem}tion) (VBD go))" for stem in stems]
    trees += [f"(S (RB {stem}ly) (VBD go))" for stem in stems]
    grammar = learn_treebank(read(tmp_path, *trees), members=1)
    parsed = syntagma.parse(grammar, ["zotion go", "zoly GO"], posterior=True)
    assert list(map(str, parsed)) == ["(S (NN zotion) (VBD go))", "(S (RB zoly) (VBD GO))"]


@pytest.mark.parametrize("posterior", [False, True])
@pytest.mark.parametrize(
    "tree",
    [
        "(S (S (NP (NP (S (VB go))))) (. .))",  # unary cycles
        "(S the (NP old fox) (VP ran))",  # words with no tags
        "(S (PRP$ its) (PRP_ it) (, ,) (-LRB- -LRB-) (`` \") (POS 's))",
        "(START (A^b1 (A/B x) (GLUED y)) (TOP z) (名詞 猫))",  # names like the grammar's own
        "(S (A (A x) (A y)) (A z))",  # both a tag and a phrase
        "(S (NN <unk>) (NN b))",
    ],
)
def test_odd_trees_come_back_in_their_own_labels(tmp_path, tree, posterior):
    corpus = read(tmp_path, *[tree] * 30)
    grammar = parse_grammar(format_grammar(learn_treebank(corpus, members=1)))
    assert latent_engine(grammar)
    parsed = syntagma.parse(grammar, corpus.take([0]), posterior=posterior)
    assert parsed == [Tree.from_penn(corpus.trees[0])]


def test_an_edited_grammar_goes_to_the_general_engine(grammar):
    words = tuple(map(Terminal, ["the", "the", "the"]))
    edited = grammar.with_productions([*grammar.productions, Production("START", words, 1.0)])
    assert latent_engine(edited) is None
    assert syntagma.score(edited, ["the the the"])[0] == pytest.approx(-1, abs=1e-6)


def test_each_sentence_keeps_its_words(grammar):
    for tree, sentence in zip(syntagma.parse(grammar, SENTENCES, posterior=True), SENTENCES):
        labels = Counter(node.label for node, _, _ in tree.spans())
        assert tree.leaves() == sentence.split()
        assert set(labels) <= {"S", "NP", "VP", "PP", "DT", "JJ", "NN", "IN", "VBD", "."}
