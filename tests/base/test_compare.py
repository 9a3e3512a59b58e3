"""`syntagma compare`, for trees and for base pairs."""

import random

import pytest
from PYEVALB import parser as evalb_parser
from PYEVALB.scorer import Scorer
from sklearn.metrics import precision_recall_fscore_support

from syntagma.corpus import read_corpus
from syntagma.corpus.read import parse_corpus
from syntagma.corpus.tree import Tree
from syntagma.evaluate.base_pairs import compare_pairs
from syntagma.evaluate.brackets import compare_trees

GOLD = """( (S (NP-SBJ (DT The) (JJ old) (NN fox)) (, ,)
     (VP (VBD ate) (NP (DT a) (NN hen)) (NP (-NONE- *))) (. .)))
( (S (NP (PRP It)) (VP (VBD ran)) (. !)))
( (S (NP (PRP We)) (VP (VBD paid) (NP ($ $) (CD 5)))))
"""
BARE = "(S (X the (NP old fox)) (VP ate a hen))\n(S it ran)\n(S we (VP paid (NP $ 5)))\n"
FOLDS = ">a\nGGGAAAACCC\n(((....)))\n>b\nGCAAAAGC\n((....))\n"


@pytest.fixture
def compare(cli, tmp_path):
    def run(gold, predicted, *flags):
        (tmp_path / "gold").write_text(gold)
        (tmp_path / "guess").write_text(predicted)
        outcome = cli("compare", tmp_path / "gold", tmp_path / "guess", *flags)
        if outcome.code:
            assert (outcome.code, outcome.out) == (2, "")
            return outcome.err
        header, *rows = (line.split("\t") for line in outcome.out.splitlines())
        assert header == ["metric", "value"]
        return {name: float(value) for name, value in rows}

    return run


def has(scores, **expected):
    return {name: scores[name] for name in expected} == pytest.approx(expected, abs=1e-6)


def test_trees_worked_by_hand(compare):
    """The first sentence has 2 of 3 brackets right, the second none to score, the third 2 of 2."""
    scores = compare(GOLD, BARE)
    assert has(scores, precision=5 / 6, recall=5 / 6, f1=5 / 6, pooled_f1=4 / 5)
    assert has(scores, labelled_f1=2 / 3, labelled_pooled_f1=3 / 5)
    assert has(scores, right_branching_f1=(4 / 7 + 1) / 2, left_branching_f1=1 / 7)
    assert has(scores, sentences=3, scored=2, failed=0)
    assert has(compare(GOLD, BARE, "--max-length", 4), f1=1, scored=1)


def test_either_side_may_lack_case_punctuation_and_symbols(compare):
    assert has(compare(BARE, GOLD), f1=5 / 6, labelled_f1=2 / 3)
    assert has(compare(GOLD, BARE.replace("$ ", "")), pooled_f1=3 / 4)
    marked = GOLD.replace("(, ,)", "(HYPH x) (NN *P)")
    assert has(compare(marked, BARE), f1=5 / 6) and has(compare(BARE, marked), f1=5 / 6)
    assert has(compare(GOLD + "( (X (. ...)))", BARE), f1=5 / 6)


def test_a_failure_finds_nothing(compare):
    assert has(
        compare(GOLD, "()\n" + BARE.split("\n", 1)[1]), f1=1 / 2, pooled_precision=1, failed=1
    )
    assert has(compare(GOLD, "()\n()\n()\n"), f1=0, failed=2)
    assert has(compare(FOLDS, ">a\nGGGAAAACCC\n\n>b\nGCAAAAGC\n\n"), f1=0, failed=2)


def test_a_formal_language_keeps_its_punctuation(compare):
    trees = "(s -LRB- (s -LRB- -RRB-) -RRB-)\n"
    assert "--keep-punctuation" in compare(trees, trees)
    assert has(compare(trees, trees, "--keep-punctuation"), f1=1, right_branching_f1=0)


def test_trees_may_be_given_as_objects():
    predicted = [Tree.from_penn(line) for line in BARE.splitlines()]
    assert has(compare_trees(parse_corpus(GOLD), [*predicted[:2], None]), f1=1 / 3)


def random_tree(words, rng):
    if len(words) == 1:
        return f"(T {words[0]})"
    cuts = [0, *sorted(rng.sample(range(1, len(words)), min(len(words) - 1, rng.randint(1, 2))))]
    parts = (words[start:end] for start, end in zip(cuts, [*cuts[1:], len(words)]))
    return f"({rng.choice('AB')} {' '.join(random_tree(part, rng) for part in parts)})"


@pytest.mark.parametrize("prefix", ["labelled_", ""])
def test_brackets_equal_pyevalbs(prefix):
    """PYEVALB also counts the whole sentence, which is here always right."""
    rng = random.Random(0)
    sentences = [[f"w{i}" for i in range(rng.randint(4, 12))] for _ in range(100)]
    gold, predicted = (["(S" + random_tree(s, rng)[2:] for s in sentences] for _ in range(2))
    counts = []
    for pair in zip(gold, predicted):
        labelled = (tree if prefix else tree.replace("(B", "(A") for tree in pair)
        result = Scorer().score_trees(*map(evalb_parser.create_from_bracket_string, labelled))
        counts.append(
            (result.matched_brackets - 1, result.gold_brackets - 1, result.test_brackets - 1)
        )
    shared, known, found = map(sum, zip(*counts))
    expected = {
        f"{prefix}pooled_precision": shared / found,
        f"{prefix}pooled_recall": shared / known,
        f"{prefix}f1": sum(2 * m / (g + p) for m, g, p in counts) / len(counts),
    }
    assert 0 < shared < known
    assert has(compare_trees(parse_corpus("\n".join(gold)), predicted), **expected)


def test_the_branching_baseline_of_a_real_treebank(dataset):
    masc = read_corpus(dataset("masc") / "masc.bare.train.trees.gz")
    scores = compare_trees(masc, masc.trees, max_length=40)
    assert (scores["f1"], scores["right_branching_f1"]) == (1, pytest.approx(0.518, abs=0.01))


def test_pairs_worked_by_hand(compare):
    scores = compare(FOLDS, ">b\nGCAAAAGC\n(......)\n>a\nGGGAAAACCC\n((.(..).))\n")
    assert has(scores, precision=5 / 6, recall=7 / 12, f1=2 / 3, pooled_f1=2 / 3)
    assert has(scores, unpaired_f1=0, hairpin_f1=1, sequences=2, scored=2, failed=0)


def test_unknown_bases_are_not_judged(compare):
    gold = ">a\nGGGAAAACCC\n(??....??)\n>b\nGCAAAAGC\n>c\nAAAA\n....\n"
    predicted = ">a\nGGGAAAACCC\n(((..)..))\n>b\nGCAAAAGC\n((....))\n>c\nAAAA\n....\n"
    assert has(compare(gold, predicted), precision=3 / 4, recall=1, unpaired_f1=1 / 2, scored=2)


def test_pairs_equal_scikit_learns():
    rng = random.Random(1)

    def fold(length):
        if length < 2:
            return "." * length
        inner = rng.randrange(length - 1)
        return f"({fold(inner)}){fold(length - inner - 2)}" if inner % 3 else "." + fold(length - 1)

    gold, predicted = (
        parse_corpus("".join(f">{i}\n{'A' * 12}\n{fold(12)}\n" for i in range(200))) for _ in "ab"
    )
    true, found = ([p == j for p in c.partners for j in range(12)] for c in (gold, predicted))
    precision, recall, f1, _ = precision_recall_fscore_support(true, found, average="binary")
    scores = compare_pairs(gold, predicted)
    assert f1 > 0
    assert has(scores, pooled_precision=precision, pooled_recall=recall, pooled_f1=f1)


@pytest.mark.parametrize(
    ("gold", "predicted", "message"),
    [
        (GOLD, BARE.replace("hen", "owl"), "tree 1 has the words 'ate a owl' where"),
        (GOLD, BARE + "(S one more)", "has 3 trees and"),
        (GOLD, FOLDS, "has trees and"),
        (GOLD, "the fox ran\n", "has no trees or base pairs"),
        (FOLDS, ">a\nGGGAAAACCC\n>b\nGCAAAAGC\n", "has no trees or base pairs"),
        (FOLDS, FOLDS.replace("GCA", "GCU"), "record 'b' is not the sequence of"),
        (FOLDS, FOLDS.split(">b")[0], "only one has 'b'"),
    ],
)
def test_files_that_do_not_line_up_are_refused(compare, gold, predicted, message):
    assert message in compare(gold, predicted)
