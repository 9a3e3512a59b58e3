import time

import openpyxl
import pytest

from syntagma.base.errors import InputError
from syntagma.base.files import filling, writing
from syntagma.base.tables import decimal_points, read_table, write_rows
from syntagma.base.threads import ordered_map, set_threads


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (tmp_path / "out").write_text("old")
    with pytest.raises(KeyboardInterrupt), writing(tmp_path / "out") as stream:
        stream.write("new")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_failed_folder_never_appears(tmp_path):
    with pytest.raises(ZeroDivisionError), filling(tmp_path / "out") as folder:
        (folder / "part").write_text(str(1 / 0))
    assert not list(tmp_path.iterdir())


def test_an_output_is_checked_before_the_work(cli, inputs, tmp_path):
    assert "is a folder" in cli("generate", "anbn", "-o", tmp_path).err
    (corpus := tmp_path / "corpus.txt").write_text("a b\n")
    assert "would be overwritten" in cli("train", "anbn", corpus, "-o", corpus).err
    assert corpus.read_text() == "a b\n"
    both = tmp_path / "both.png"
    assert "named twice" in cli("learn", corpus, "-o", both, "--picture", both).err


def test_a_tilde_that_the_shell_left_is_the_home_folder(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    assert cli("generate", "anbn", "--output=~/out").code == 0
    assert (tmp_path / "out").read_text().startswith("a")


def test_only_a_better_grammar_may_replace_the_given_one(cli, tmp_path):
    (corpus := tmp_path / "corpus.txt").write_text("a\n")
    (grammar := tmp_path / "g.pcfg").write_text("S -> 'a' | 'b'")
    for command, flag in (("score", "-o"), ("parse", "-o"), ("refine", "--table")):
        assert "would be overwritten" in cli(command, grammar, corpus, flag, grammar).err
    assert cli("train", grammar, corpus, "-o", grammar).code == 0
    assert "'a' [1.0]" in grammar.read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["scor"], "Did you mean 'score'?"),
        (["generate", "anbn", "-n", "-1"], "not a whole number"),
        (["generate", "anbm"], "Did you mean 'anbn'?"),
        (["generate", "anbn", "--limit", "lenght=9"], "Did you mean 'length'?"),
    ],
)
def test_a_bad_command_line_gets_one_message(cli, arguments, message):
    outcome = cli(*arguments)
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert message in outcome.err


@pytest.mark.parametrize(
    "text",
    [
        "sample\tcorpus\n007\tNA, x\n",
        '\ufeffSample,Corpus,,\r\n"007","NA, x",,\r\n,,,\r\n',
        "My samples;\n;\nsample; corpus\n007 ;NA, x",
        'sep=,\nsample,corpus\n007,"NA, x"\n',
    ],
)
def test_a_table_as_a_spreadsheet_saves_it(tmp_path, text):
    (tmp_path / "t").write_text(text, newline="")
    table = read_table(tmp_path / "t", ["sample", "corpus"])
    assert table.to_dict("records") == [{"sample": "007", "corpus": "NA, x"}]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sample,corpsu\na,b", "no column is named 'corpus'.*'corpsu'"),
        ("sample,corpus\na,b,c", "line 2: 3 cells"),
        ("sample,corpus,corpus\n", "two columns"),
    ],
)
def test_a_bad_table_is_named(tmp_path, text, message):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(InputError, match=f"t.csv.*{message}"):
        read_table(tmp_path / "t.csv", ["sample", "corpus"])


def test_text_survives_a_table(tmp_path):
    cells = ['"', "a\tb", "1e3", "'"]
    write_rows(["word", "n"], [(cell, 1) for cell in cells], tmp_path / "t")
    assert read_table(tmp_path / "t")["word"].tolist() == cells


def test_threads_keep_the_order_and_can_nest():
    def slow(number):
        time.sleep(0.002 * (number % 3))
        return sum(ordered_map(abs, [number, -number]))

    set_threads(3)
    assert list(ordered_map(slow, range(20))) == list(range(0, 40, 2))


def test_a_workbook_is_read_as_it_is_shown(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("after an empty one")
    for row in (["My samples"], [], ["Sample", "corpus", "eta"], ["007", 12, 0.8], [True]):
        sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    table = read_table(tmp_path / "t.xlsx", ["sample", "corpus"])
    assert table.to_numpy().tolist() == [["007", "12", "0.8"], ["true", "", ""]]
    assert list(table.index) == [4, 5]
    (tmp_path / "t.xlsx").write_bytes((tmp_path / "t.xlsx").read_bytes()[:-30])
    with pytest.raises(InputError, match="damaged workbook"):
        read_table(tmp_path / "t.xlsx")


@pytest.mark.parametrize("layout", ["{}\n{}\n", "[\n{},\n{}\n]"])
def test_json_objects_are_rows(tmp_path, layout):
    (tmp_path / "t").write_text(
        layout.format('{"A": 1.50, "b": ["x", "y"]}', '{"b": null, "A": "é"}')
    )
    assert read_table(tmp_path / "t", ["a"]).to_numpy().tolist() == [["1.50", "x y"], ["é", ""]]


def test_decimal_commas_change_only_numbers(tmp_path):
    (tmp_path / "t").write_text("sample;eta;size\n1,5;0,8;1,500\nb;a,b;-2,5E-3\n")
    table = read_table(tmp_path / "t", ["sample"])
    assert decimal_points(table, ["eta", "size", "absent"], "t").to_numpy().tolist() == [
        ["1,5", "0.8", "1.500"],
        ["b", "a,b", "-2.5E-3"],
    ]
    with pytest.raises(InputError, match=r"line 2, column 'size': '1,500' could be 1500 or 1\.500"):
        decimal_points(table[:1], ["size"], "t")
