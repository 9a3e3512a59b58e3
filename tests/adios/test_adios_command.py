import pandas as pd
import pytest

from syntagma import chart
from syntagma.corpus import Corpus, read_corpus
from syntagma.grammar import load_grammar, parse_grammar, sample

AWKWARD = ["#", "|", "->", "$x$", "P2", "NA", "it's", '"', "[1]"]


@pytest.fixture
def ta1(tmp_path):
    corpus, path = sample(load_grammar("ta1"), 150, 0), tmp_path / "ta1.txt"
    path.write_text("".join(corpus.text(i) + "\n" for i in range(len(corpus))))
    return path


def test_a_cohort_is_one_grammar_with_tables_for_each_learner(cli, ta1, tmp_path):
    grammar, patterns, paths = (tmp_path / name for name in ("g.pcfg", "p.tsv", "c.tsv"))
    tables = ["--patterns", patterns, "--paths", paths]
    assert cli("adios", ta1, "-o", grammar, "--learners", 3, "--mode", "b", *tables) == (0, "", "")
    assert chart.accepts(load_grammar(grammar), read_corpus(ta1)).all()
    units, rewritten = (pd.read_csv(path, sep="\t") for path in (patterns, paths))
    assert rewritten.groupby("learner").size().to_dict() == {1: 150, 2: 150, 3: 150}
    on_paths = rewritten["path"].str.count(r"P\d+").groupby(rewritten["learner"]).sum()
    assert units.groupby("learner")["on_paths"].sum().equals(on_paths)


def test_awkward_words_survive_the_grammar_and_the_figures(cli, tmp_path):
    text = tmp_path / "in.txt"
    text.write_text("".join(f"S {word} END\n" for word in AWKWARD * 3))
    done = cli("adios", text, "--figures", tmp_path / "figures")
    assert chart.accepts(parse_grammar(done.out), read_corpus(text)).all()
    drawn = sorted(path.name for path in (tmp_path / "figures").glob("*.png"))
    assert drawn == ["P2.png", "search_path.png"]
    assert "$x$" in (tmp_path / "figures/P2.svg").read_text()


def test_with_no_pattern_the_grammar_lists_the_sentences(cli, tmp_path):
    (text := tmp_path / "in.txt").write_text("the cat sat\nno dog ran\n")
    done = cli("adios", text, "--patterns", tmp_path / "p.tsv")
    assert done.code == 0
    assert "raise alpha" in done.err
    assert len(parse_grammar(done.out)) == 2
    assert (tmp_path / "p.tsv").read_text().count("\n") == 1


def test_two_stages_read_text_as_letters(cli, ta1):
    grammar = parse_grammar(cli("adios", ta1, "--two-stage").out)
    assert chart.accepts(grammar, read_corpus(ta1, "letters")).all()


def test_given_classes_come_from_a_file(cli, tmp_path):
    (text := tmp_path / "in.txt").write_text("to x now\nto y now\n" * 10 + "z\n")
    (classes := tmp_path / "classes.txt").write_text("x y z q\n\n")
    done = cli("adios", text, "--classes", classes)
    assert "'q'" in done.err
    assert chart.accepts(parse_grammar(done.out), Corpus.from_sentences(["to z now"])).all()


@pytest.mark.parametrize(
    ("classes", "message"), [("Joe Beth\nJim\n", "line 2"), ("joe, beth\n", "no class has two")]
)
def test_a_useless_class_file_is_refused(cli, ta1, tmp_path, classes, message):
    (path := tmp_path / "classes.txt").write_text(classes)
    done = cli("adios", ta1, "--classes", path)
    assert (done.code, done.out) == (2, "")
    assert message in done.err


@pytest.mark.parametrize(
    "flag", [("--eta", 1.5), ("--alpha", 0), ("--window", 2), ("--learners", 0), ("--mode", "C")]
)
def test_a_setting_out_of_range_leaves_no_output(cli, ta1, tmp_path, flag):
    done = cli("adios", ta1, "-o", tmp_path / "g.pcfg", *flag)
    assert done.code == 2
    assert flag[0][2:] in done.err
    assert not (tmp_path / "g.pcfg").exists()


def test_a_table_may_not_overwrite_the_input(cli, ta1):
    before = ta1.read_text()
    assert cli("adios", ta1, "--paths", ta1).code == 2
    assert ta1.read_text() == before
