import csv
import io
from importlib import import_module

import pytest

from syntagma.grammar import load_grammar

GRAMMAR = """S -> NP VP
NP -> Det N
VP -> V | V NP
Det -> 'the' | 'a'
N -> 'dog' | 'man' | 'park'
V -> 'sees' | 'sleeps'
"""
TEXT = "the dog sleeps\nthe cat sleeps\na man sees the cat\nthe cat sees a dog\n"


@pytest.fixture
def files(tmp_path):
    (tmp_path / "g.cfg").write_text(GRAMMAR)
    (tmp_path / "text.txt").write_text(TEXT)
    return tmp_path / "g.cfg", tmp_path / "text.txt"


def rows(table):
    return list(csv.DictReader(io.StringIO(table), delimiter="\t"))


def productions(path):
    return set(map(str, load_grammar(path).productions))


def test_the_table_leads_with_the_missing_word_and_shows_its_spans(cli, files):
    code, out, err = cli("repair", *files)
    assert code == 0 and "3 of 4 sentences have no parse" in err
    assert out.startswith("rank\tgp\tinstances\thypothesis\t")
    best, *_ = table = rows(out)
    assert list(best.values())[:5] == ["1", "1.0", "3", "N -> 'cat'", "3"]
    assert "2: the << cat >> sleeps" in best["examples"]
    gp = [float(row["gp"]) for row in table]
    assert gp == sorted(gp, reverse=True)


def test_the_mended_grammar_leaves_nothing_to_repair(cli, files, tmp_path):
    assert cli("repair", *files, "-o", tmp_path / "out.pcfg").code == 0
    assert productions(tmp_path / "out.pcfg") == productions(files[0]) | {"N -> 'cat'"}
    assert files[0].read_text() == GRAMMAR
    code, out, err = cli("repair", tmp_path / "out.pcfg", files[1])
    assert code == 0 and rows(out) == [] and "Every sentence parses" in err


@pytest.mark.parametrize("word", ["cat", "NA", "it's", "|", "#", '"it\'s"'])
def test_an_edited_table_is_accepted(cli, files, tmp_path, word):
    files[1].write_text(TEXT.replace("cat", word))
    header, best, *_ = cli("repair", *files).out.splitlines()
    (tmp_path / "kept.tsv").write_text(f"{header}\n{best}\n")
    out = tmp_path / "out.pcfg"
    assert "Every" in cli("repair", *files, "--accept", tmp_path / "kept.tsv", "-o", out).err
    assert word in load_grammar(out).terminals


def test_only_the_marked_rows_are_accepted(cli, files, tmp_path):
    (tmp_path / "t.csv").write_text("hypothesis,accept\nN -> 'cat',\nNP -> N,yes\n")
    result = cli("repair", *files, "--accept", tmp_path / "t.csv", "-o", tmp_path / "out.pcfg")
    assert productions(tmp_path / "out.pcfg") == productions(files[0]) | {"NP -> N"}
    assert rows(result.out)[0]["hypothesis"] == "N -> 'cat'"


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("hypothesis\nNP -> Dett N\n", "line 2: the grammar has no nonterminal Dett. Did you"),
        ("hypothesis\taccept\nNP -> N\tmaybe\n", "line 2: 'maybe' is not a decision"),
        ("hypothesis\taccept\nNP -> N\tno\n", "accepts no hypothesis"),
    ],
)
def test_a_bad_table_is_refused(cli, files, tmp_path, table, message):
    (tmp_path / "t.tsv").write_text(table)
    code, _, err = cli("repair", *files, "--accept", tmp_path / "t.tsv", "-o", tmp_path / "out")
    assert code == 2 and message in err and not (tmp_path / "out").exists()


def test_the_original_is_never_overwritten(cli, files):
    code, _, err = cli("repair", *files, "-o", files[0])
    assert code == 2 and "would be overwritten" in err and files[0].read_text() == GRAMMAR


def test_the_original_is_spared_under_another_name(cli, files, tmp_path):
    (alias := tmp_path / "alias.pcfg").hardlink_to(files[0])
    code, _, err = cli("repair", *files, "-o", alias)
    assert code == 2 and "would be overwritten" in err and alias.read_text() == GRAMMAR


def test_sentences_past_the_limits_are_counted(cli, files):
    files[1].write_text(TEXT + "the dog " * 40 + "\nthe cat sees the fox\n" + "x y z w\n" * 2)
    code, out, err = cli("repair", *files, "--max-defects", 1)
    assert code == 0 and rows(out)[0]["hypothesis"] == "N -> 'cat'"
    assert "skipped 1 sentence: longer than 60" in err
    assert "skipped 3 sentences: not mended by 1" in err


def test_the_warning_counts_every_sentence_that_a_round_examined(cli, files, monkeypatch):
    monkeypatch.setattr(import_module("syntagma.repair.diagnose"), "MAX_SENTENCES", 2)
    files[1].write_text("x y z w\nthe cat sleeps\nthe fox sleeps\n")
    err = cli("repair", *files, "--max-defects", 1).err
    assert "not mended by 1" in err and "past the 2 that one round examines" in err


def test_fewer_sentences_are_advised_only_where_that_could_help(cli, files, tmp_path):
    out, table = tmp_path / "out.pcfg", tmp_path / "t.tsv"
    files[1].write_text(TEXT + "dog sleeps\n")
    err = cli("repair", *files, "--min-sentences", 9, "-o", out).err
    assert "1 sentence still fails. To add rules" in err
    table.write_text("hypothesis\nN -> 'cat'\n")
    err = cli("repair", *files, "--accept", table, "-o", out).err
    assert "1 of 5 sentences have no parse with the accepted" in err and "To add" not in err
    files[1].write_text(TEXT + "the dog " * 40)
    err = cli("repair", *files, "-o", out).err
    assert "1 sentence still fails." in err and "To add" not in err


def test_a_sentence_past_the_engines_limit_is_skipped_too(cli, files, tmp_path):
    files[1].write_text(TEXT + "the dog " * 6000)
    code, _, err = cli("repair", *files, "-o", tmp_path / "out.pcfg")
    assert code == 0 and "skipped 1 sentence" in err and "added N -> 'cat'" in err


def test_a_grammar_that_derives_nothing_is_repaired(cli, files):
    files[0].write_text(GRAMMAR.replace("NP -> Det N\n", "N -> 'cat'\n"))
    assert rows(cli("repair", *files).out)[0]["hypothesis"] == "NP -> Det N"


def test_nucleotides_match_whatever_their_case(cli, tmp_path):
    (tmp_path / "g.cfg").write_text("S -> 'a' S 'u' | 'c' S 'g' | 'a' 'a' 'a'")
    (tmp_path / "s.fa").write_text(">a\nGAAAC\n>b\nAGGAAACCT\n>c\nGCAAAGC\n>d\n\n")
    code, out, _ = cli("repair", tmp_path / "g.cfg", tmp_path / "s.fa")
    assert code == 0 and rows(out)[0]["hypothesis"] == "S -> 'g' S 'c'"
