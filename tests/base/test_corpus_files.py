import bz2
import gzip
import io
import lzma
import unicodedata

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

from syntagma.base.errors import InputError, InputWarning
from syntagma.corpus import read_corpus

HAIRPINS = "id\tlength\tbits\nh1\t8\t-5.965784\nh2\t8\t-4.965784\n"
SAVED = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.encode("utf-16"),
    "utf16 big-endian, unmarked": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "blank lines after": lambda text: f"{text}\n \n".encode(),
    "coloured": lambda text: f"\x1b[32m{text}\x1b[0m".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip of utf16": lambda text: gzip.compress(text.encode("utf-16")),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


@pytest.fixture
def read(tmp_path):
    def read(content, tokens="auto"):
        path = tmp_path / "input.dat"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_corpus(path, tokens)

    return read


def annotated(file_format):
    records = [
        SeqRecord(Seq(bases), name, annotations={"molecule_type": "DNA"})
        for name, bases in (("h1", "GATTCGTC"), ("h2", "GGGAAACC"))
    ]
    SeqIO.write(records, stream := io.StringIO(), file_format)
    return stream.getvalue()


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize(
    "name", [".fa", "-windows.fa", "-aligned.fa", ".sto", ".fastq", "genbank", "embl"]
)
def test_every_form_of_the_hairpins_scores_the_same(cli, inputs, tmp_path, name, saved):
    text = (
        annotated(name) if name.isalpha() else (inputs / f"hairpins{name}").read_text("utf-8-sig")
    )
    (tmp_path / "any.txt").write_bytes(SAVED[saved](text))
    assert cli("score", inputs / "hairpin.pcfg", tmp_path / "any.txt") == (0, HAIRPINS, "")


def test_standard_input(cli, inputs, monkeypatch):
    data = gzip.compress((inputs / "hairpins.fa").read_bytes())
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert cli("score", inputs / "hairpin.pcfg", "-").out == HAIRPINS


@pytest.mark.parametrize("line", ["GATTCGTC", "g a u u c g u c", "G A T T C G T C"])
def test_bases_written_as_text(cli, inputs, tmp_path, line):
    (tmp_path / "bases.txt").write_text(line)
    assert cli("score", inputs / "hairpin.pcfg", tmp_path / "bases.txt").out.endswith("-5.965784\n")


@pytest.mark.parametrize("saved", SAVED)
def test_text_however_it_was_saved(read, saved):
    corpus = read(SAVED[saved]("Café\xa0NA\u2009007\n\n# | -> \u200b'\"\n"))
    assert corpus.sentences() == [("Café", "NA", "007"), ("#", "|", "->", "'\"")]
    assert corpus.ids == ("1", "3")


def test_windows_1252_is_read_with_a_warning(read):
    with pytest.warns(InputWarning, match="line 2.*Windows-1252.*'é'"):
        assert read("a\ncafé l’eau\n".encode("cp1252")).sentence(1) == ("café", "l’eau")


def test_letters_keep_their_case_and_marks(read):
    assert read("aB कि\n", "letters").sentence(0) == ("a", "B", "कि")


def test_conllu_gives_the_word_forms(read):
    rows = [("1-2", "du"), ("1", "de"), ("2", "le"), ("2.1", "x"), ("3", "10 000")]
    lines = "".join("\t".join([*row, *"_" * 8]) + "\n" for row in rows)
    corpus = read(f"# sent_id = s1\n{lines}\n{lines}")
    assert corpus.sentences() == [("de", "le", "10_000")] * 2
    assert corpus.ids == ("s1", "2")


def test_protein_loses_its_case_gaps_and_stop(read):
    corpus = read(">p one\nmkv-LW*\n")
    assert (corpus.kind, corpus.text(0), corpus.descriptions) == ("protein", "MKVLW", ("one",))


def test_numbering_at_both_ends_of_a_line(read):
    assert read(">x 12\n  1 acgt acgt 8\n9 RYN\t11\n").text(0) == "acgtacgtryn"


def test_text_that_starts_like_a_header(read):
    assert read("> he said\nno\n", "words").sentence(0) == (">", "he", "said")
    assert read("@you hello there\nhi\n").kind == "words"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b" \r\n\n", "is empty"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "binary"),
        (b"PK\x03\x04rest", "binary document"),
        (gzip.compress(b">a\nacgt\n" * 99, mtime=0)[:-9], "truncated"),
        ("é and é".encode()[:-1], "truncated"),
        ("ab\n".encode("utf-16")[:-1], "truncated"),
        ("é\n".encode() + "é more".encode("cp1252"), "line 2.*another encoding"),
        ("@a\nACGT\n+\nIIII\n@b\nACGT\n+\nII", "record 2: truncated"),
        (b"\xe9 " + "é è\n".encode(), "line 1.*another encoding"),
        ("@a\nACGT\n", "record 1: truncated"),
        ("# STOCKHOLM 1.0\na ACGU\n", "truncated"),
        (annotated("genbank")[:-20], "truncated"),
        (">a\n>b\n", "no sequence"),
        ("\t".join("1a" + "_" * 8) + "\n2\tb", "line 2: 2 columns"),
        (">trpL\nACGTAC7GTACGT\n", "record 'trpL', position 7: '7' is not a nucleotide"),
    ],
)
def test_a_bad_file_is_named(read, content, message):
    with pytest.raises(InputError, match=f"input.dat.*{message}"):
        read(content)


def test_a_missing_file_gets_a_suggestion(cli, inputs):
    outcome = cli("score", "anbn", inputs / "hairpin.fa")
    assert (outcome.code, outcome.out) == (2, "")
    assert "Did you mean 'hairpins.fa'?" in outcome.err


def test_sequences_for_a_grammar_of_words_are_refused(cli, inputs):
    outcome = cli("score", "arith", inputs / "hairpins.fa")
    assert outcome.code == 2
    assert "looks like nucleotides" in outcome.err
