"""Each known format is read or refused by name, and ordinary text stays text."""

import io
import json
import re

import openpyxl
import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

from syntagma.base.errors import InputError, InputNote, InputWarning
from syntagma.corpus import read_corpus
from syntagma.corpus.read import parse_corpus, read_like
from syntagma.corpus.records import Reading
from syntagma.segment.texts import read_letters, read_words
from syntagma.segment.words import true_starts

pytestmark = pytest.mark.filterwarnings(
    "error::syntagma.base.errors.InputWarning", "ignore::syntagma.base.errors.InputNote"
)
TWELVE = [
    (article, noun, verb)
    for article in ("the", "a")
    for noun in ("fox", "owl", "hen")
    for verb in ("runs", "sleeps")
]


@pytest.fixture
def reported(inputs):
    return inputs / "reported"


@pytest.fixture
def read(tmp_path):
    def read(text, tokens="auto", **options):
        (tmp_path / "input").write_text(text)
        return read_corpus(tmp_path / "input", tokens, **options)

    return read


def texts(corpus):
    return [corpus.text(index) for index in range(len(corpus))]


@pytest.mark.parametrize("name", ["trees.mrg", "talk.cha", "vertical.conll", "rows.csv"])
def test_the_twelve_sentences_in_other_formats(reported, name):
    assert [line[:3] for line in read_corpus(reported / name).sentences()] == TWELVE
    plain = [tuple(line.split()) for line in (reported / name).read_text().splitlines() if line]
    assert read_corpus(reported / name, "words").sentences() == plain


@pytest.mark.parametrize(
    ("name", "ids", "first"),
    [
        ("one-iupac.txt", ("1", "2", "3"), "ggggaaacccc"),
        ("family.aln", ("r1", "r2", "r3"), "ggggaaacccc"),
        ("with-fasta.gff", ("c1",), "cagattttca"),
        ("old-style.embl", ("DEMO7",), "gattcgtc"),
        ("seqs.tab", ("r1", "r2"), "ggggaaacccc"),
        ("dotbracket.fa", ("h1", "h2"), "ggggaaacccc"),
        ("tabs.sto", ("h1",), "gauucguc"),
        ("dot-acc.gbk", ("c1",), "cagattttca"),
        ("long-locus.gbk", ("NODE_7_length_240_cov_12.345678",), "cagattttca"),
    ],
)
def test_sequences_in_other_formats(reported, name, ids, first):
    corpus = read_corpus(reported / name)
    assert (corpus.is_nucleotide, corpus.ids) == (True, ids)
    assert corpus.text(0).startswith(first)


@pytest.mark.parametrize(
    "dialect", ["clustal", "phylip", "phylip-relaxed", "phylip-sequential", "nexus", "stockholm"]
)
def test_an_alignment_as_biopython_writes_it(read, dialect):
    rows = {"first_name": "GAUUC-GUCA" * 9, "b": "GGGAAAC--C" * 9}
    records = [SeqRecord(Seq(s), n, annotations={"molecule_type": "RNA"}) for n, s in rows.items()]
    SeqIO.write(records, stream := io.StringIO(), dialect)
    corpus = read(stream.getvalue())
    assert dict(zip(corpus.ids, texts(corpus))) == {
        name: row.replace("-", "").lower() for name, row in rows.items()
    }
    assert corpus.columns[:7].tolist() == [0, 1, 2, 3, 4, 6, 7]


@pytest.mark.parametrize(
    ("datatype", "row", "expected"),
    [
        ("dna", "GA{AG}T(C,T)c{a c g t}C", "gartycnc"),
        ("rna", "GA{AG}U(CU)CGC", "garuycgc"),
        ("protein", "MK{AG}LWDEF", "MKXLWDEF"),
    ],
)
def test_a_choice_of_residues_in_nexus_is_one_column(read, datatype, row, expected):
    corpus = read(
        f"#NEXUS\nbegin data;\ndimensions ntax=1 nchar=8;\nformat datatype={datatype};\n"
        f"matrix\n'x(AG)' {row}\n;\nend;\n"
    )
    assert (corpus.ids, texts(corpus)) == (("x(AG)",), [expected])


def test_only_comments_may_follow_the_last_stockholm_alignment(read):
    whole = "# STOCKHOLM 1.0\nx GAUUCGUC\n//\n"
    assert texts(read(whole + "\n# CPU time: 0.01u\n")) == ["gauucguc"]
    for rest in ("# STOCKHOLM 1.0\n", "y GAUU\n", "#=GF ID next\n"):
        with pytest.raises(InputError, match="truncated"):
            read(whole + rest)


ORIGIN = "ORIGIN\n        1 gattcgtc\n//\n"
SQ = "SQ   Sequence 8 BP;\n     gattcgtc        8\n//\n"


@pytest.mark.parametrize(
    "text",
    [
        f"GBBCT1.SEQ   Genetic Sequence Data Bank\n\n  1 loci\n\nLOCUS       x  8 bp\n{ORIGIN}",
        f"LOCUS x 8 bp DNA\nACCESSION   unknown\n{ORIGIN}",
        f"LOCUS       x8 bp    DNA linear\n01-JAN-2024\nVERSION\n{ORIGIN}",
        f"LOCUS       L  8 bp  ds-DNA\nACCESSION   x\nFEATURES\n     CDS  junk(\n{ORIGIN}",
        "LOCUS       x\nORIGIN\n1 gatt cgtc\n\n//\n",
        f"ID   x standard; DNA; 8 BP.\n{SQ}",
        f"ID   x    unannotated; circular DNA; UNC; 8 BP.\nXX\nFT   CDS  junk(\n{SQ}",
        f"ID   XXX; XXX; linear; genomic DNA; XXX; XXX; 8 BP.\nXX\nAC   XXX;\nAC * _x\n{SQ}",
        f"ID   x\nXX\n{SQ}",
        ">DL;x\na title\nGATTCGTC*\n",
        "; a comment\nx\nGATTCGTC1\n",
        "H\tVN:Z:1.0\nS\tx\tGATTCGTC\n",
        "MUSCLE (3.8) multiple sequence alignment\n\nx\tGATT 4\n\t****\n\nx\tCGTC 8\n",
        "!!NA_MULTIPLE_ALIGNMENT 1.0\n\n a.msf  MSF: 8  Type: N  Check: 1 ..\n\n"
        " Name: x  Len: 8  Check: 1  Weight: 1.00\n\n//\n\nx  GATTCGTC\n\n",
        "x\tprodigal\tCDS\t1\t6\t.\t+\t0\tID=g\n>x\nGATTCGTC\n",
    ],
)
def test_one_record_in_the_layouts_of_other_programs(read, text):
    corpus = read(text)
    assert (corpus.ids, texts(corpus)) == (("x",), ["gattcgtc"])


@pytest.mark.parametrize(
    "text",
    [
        "ID   DEMO_HUMAN   Reviewed;   12 AA.\nAC   P01234; Q9;\nDE   RecName: Full=Demo;\n"
        "SQ   SEQUENCE   12 AA;  1 MW;  0 CRC64;\n     MKVLWDEFHI PQ\n//\n",
        ">P1;P01234\nDemo protein\nMKVLW DEFHIPQ*\n",
        ">P01234 Demo\nMKVLWDEFHI PQ\n",
        ">P01234\nm k v l w d e f h i p q\n",
    ],
)
def test_a_protein_in_other_formats(read, text):
    corpus = read(text)
    assert (corpus.kind, corpus.ids, texts(corpus)) == ("protein", ("P01234",), ["MKVLWDEFHIPQ"])


@pytest.mark.parametrize(
    "text",
    [
        f"{'HEADER    DEMO':50}01-JAN-20   1ABC\nSEQRES   1 A    3  MET LYS LEU\n",
        "data_1ABC\n_entry.id 1ABC\nloop_\n_pdbx_poly_seq_scheme.asym_id\n"
        "_pdbx_poly_seq_scheme.mon_id\nA MET\nA LYS\nA LEU\n",
        '<uniprot xmlns="http://uniprot.org/uniprot"><entry><accession>A</accession>'
        '<sequence length="3">MKL</sequence></entry></uniprot>',
        f"{'#' * 40}\n# Program: needle\n#{'=' * 39}\n# Aligned_sequences: 1\n# 1: A\n"
        f"# Length: 4\n#{'=' * 39}\n\nA                  1 MK-L      3\n\n#{'-' * 39}\n",
    ],
)
def test_a_chain_in_the_formats_of_structures_and_databases(read, text):
    corpus = read(text)
    assert (corpus.ids, texts(corpus)) == (("A",), ["MKL"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("##gff-version 3\nc\t.\tCDS\t1\t9\t.\t+\t0\tID=g\n", "GFF with no sequence"),
        ("##fileformat=VCFv4.2\n", "is VCF"),
        ("@HD\tVN:1.6\n", "is SAM"),
        ("chr1\t0\t9\tsite\t0\t+\n", "is BED"),
        ("INFERNAL1/a [1.1.4]\n", "is a profile model"),
        ('<?xml version="1.0"?>\n<text/>\n', "is XML"),
        ("1\n00:00:01,000 --> 00:00:02,000\nHello\n", "subtitles"),
        ("# syntagma grammar format 1\nS -> 'a' [1.0]\n", "is a grammar"),
        (" 2 8\na  GATTCGTC\nb  GATT\n", "damaged PHYLIP"),
        ("CLUSTAL W\n\na GATT\nb GA\n", "damaged Clustal"),
        ('{"text": "a b"}\n{"text": "a', "line 2: this is not a JSON object"),
        ("id,text,label\n", "the column 'text' is empty"),
        ("id,text\n1,a b\n2,a, b\n3,c d\n", "line 3: 3 cells under 2 columns"),
    ],
)
def test_other_files_are_refused_by_name(read, text, message):
    with pytest.raises(InputError, match=f"input.*{message}"):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "> the fox runs\nthe owl sleeps\n",
        ">be me\nsee the hen\n>the hen runs\nthe fox ran\n",
        "> the fox runs\n> the owl sleeps\n",
        "# A title\n\n> A quotation.\nHe said so, twice.\n",
        "> 猫 吃 鱼\n狗 吃 肉\n",
        "yes, it does\nno, it does not\nyes, we do\nno, we do not\n",
        "text, he said\nwell, she said\n",
        "1,000 people came\n2,500 people left\n",
        "f(a,b) + 1\ng(b,c) * 2\n",
        "a , b\nc , d\n",
        "x = 1 ; y = 2\nx = 3 ; y = 4\n",
        "the\tfox\truns\nthe\towl\tsleeps\n",
        "\tthe fox runs\t\n\tthe owl sleeps\t\n",
        "the fox runs\nthe owl sleeps\n\na hen runs\na fox sleeps\n",
        "1 the fox\n2 the owl\n\n1 a hen\n2 a fox\n",
        "DT NN VBZ\nDT JJ NN\n\nDT NNS VBP\nPRP VBZ RB\n",
        "we ran .\nit fell .\n\nhe sat .\nit rose .\n",
        "3 4\n5 6 7\n",
        "3 4\nthe fox runs\n",
        "ID cards are needed\nLOCUS of control\n",
        "MUSCLE grows slowly\nwith use\nand rest\n",
        "@Begin with this\n*NOTE: a word\n",
        '{ "a" : [ 1 , 2 ] }\n{ "b" : { } }\n',
        "<a> <b> </b> </a>\n<a> </a>\n",
        "ATG GCC TAA\nATG TTT TAG\n",
        "Mr. Fox met Dr. Owl.\nMrs. Hen ran to St. Ives.\nSo did J. Crow.\n",
        "x\ny\n",
    ],
)
def test_ordinary_text_stays_text_with_no_warning(read, text):
    assert read(text).sentences() == [tuple(line.split()) for line in text.splitlines() if line]


def test_text_under_fasta_headers_is_records_of_letters(read):
    corpus = read(">a\nthe fox\n>b\nruns!\n", "letters")
    assert (corpus.ids, texts(corpus)) == (("a", "b"), ["thefox", "runs!"])


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ('id,text\nr1,"Yes, it runs"\nr2,a hen\n', ("r1", "r2")),
        ("My corpus;;\n;;\nLabel;Sentence;ID\nok;Yes, it runs;r1\nok;a hen;r2\n", ("r1", "r2")),
        ("Notes, by a friend\nlabel\ttext\nok\tYes, it runs\nok\ta hen\n", ("3", "4")),
        ('stars,review\n5,"Yes, it runs"\n4,a hen\n', ("5", "4")),
        ("r1\tYes, it runs\nr2\ta hen\n", ("r1", "r2")),
        ('"","text"\n"1","Yes, it runs"\n"2","a hen"\n', ("1", "2")),
        ("text\nYes, it runs\na hen\n", ("2", "3")),
        ('{"n": 7, "text": "Yes, it runs"}\n{"n": 8, "text": "a hen"}\n', ("7", "8")),
        (
            json.dumps([{"tokens": ["Yes,", "it", "runs"]}, {"tokens": ["a", "hen"]}], indent=0),
            None,
        ),
    ],
)
def test_a_tables_text_is_found_and_named(read, text, ids):
    with pytest.warns(InputNote, match="is a table, so its column '.*' is read"):
        corpus = read(text)
    assert texts(corpus) == ["Yes, it runs", "a hen"]
    assert corpus.ids == (ids or ("2", "9"))


def test_a_workbook_of_sequences_and_structures(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["About this file"])
    sheet = book.create_sheet()
    for row in (
        ["Hairpins"],
        ["name", "about", "RNA", "structure"],
        ["h", "a b c", "GAAAC", "(...)"],
    ):
        sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    corpus = read_corpus(tmp_path / "t.xlsx")
    assert (corpus.ids, texts(corpus)) == (("h",), ["gaaac"])
    assert corpus.partners.tolist() == [4, -1, -1, -1, 0]


@pytest.mark.parametrize("row", ["r{}\tGATTCGTC\n", "GATTCGTC,r{}\n", "r{}   GATTCGTC\n"])
def test_named_sequences_with_no_header(read, row):
    title = "" if " " in row else "My sequences\n"
    corpus = read(title + "".join(map(row.format, (1, 2, 3))))
    assert (corpus.ids, set(texts(corpus))) == (("r1", "r2", "r3"), {"gattcgtc"})


def test_another_column_is_chosen_by_name_or_number(read, reported):
    pair = "Gloss,English\nder Fuchs,the fox\n"
    assert (
        texts(read(pair, column="english")) == texts(read(pair, "words", column="2")) == ["the fox"]
    )
    assert read_corpus(reported / "vertical.conll", column="2").text(0) == "DT NN VBZ"
    assert texts(read("1\tfox\tfox\tNOUN" + "\t_" * 6, column="upos")) == ["NOUN"]
    with pytest.raises(InputError, match=r"no column 'txt'\. Did you mean 'text'"):
        read_corpus(reported / "rows.csv", column="txt")
    with pytest.raises(InputError, match="is Clustal, so it has no column"):
        read_corpus(reported / "family.aln", column="text")


def test_a_second_file_is_read_in_the_tokens_of_the_first(reported):
    first = read_corpus(reported / "rows.csv", column="text")
    for name in ("plain.txt", "trees.mrg", "rows.csv"):
        assert read_like(reported / name, first, Reading(column="text")).sentences() == TWELVE


@pytest.mark.parametrize(
    "text",
    [
        "-DOCSTART- -X- O O\n\n# NN B-NP O\nruns VBZ B-VP O\n\na DT B-NP O\nhen NN I-NP B-PER\n",
        "#\tO\nruns\tB-ACT\n\na\tO\nhen\tB-ANIMAL\n",
        "#\tXY\t#\nruns\tVVFIN\trun\n\na\tART\ta\nhen\tNN\then\n",
        "# text = x\n1 # _ x 2\n2 runs _ y 0\n\n1 a _ z 2\n2 hen _ x 0\n",
        "#begin document (d)\nd 0 0 # NN *\nd 0 1 runs VBZ *\n\nd 0 0 a DT *\nd 0 1 hen NN *\n",
    ],
)
def test_words_in_columns(read, text):
    assert texts(read(text)) == ["# runs", "a hen"]


def test_a_transcript_loses_its_codes(read):
    corpus = read(
        "@UTF8\n@Begin\n*MOT:\t<the fox> [/] the &-um fox@c (.)\n"
        "\trun(s) [=! laughs] +... \x1512_34\x15\n"
        "%mor:\tn|fox\n*CHI:\txxx .\n*CHI:\ta hen ?\n@End\n"
    )
    assert (corpus.ids, texts(corpus)) == (("3", "7"), ["the fox runs .", "a hen ?"])


def test_prose_becomes_sentences(read, reported):
    corpus = read_corpus(reported / "prose.txt", prose=True)
    assert corpus.sentences() == [(article.title(), *rest, ".") for article, *rest in TWELVE]
    text = "A heading\n\nDr. Fox paid $3.50, didn't\nhe? Yes.\n\n猫吃鱼。狗吃肉。"
    assert texts(read(text, prose=True)) == [
        "A heading",
        "Dr . Fox paid $ 3.50 , didn't he ?",
        "Yes .",
        "猫 吃 鱼 。",
        "狗 吃 肉 。",
    ]
    cells = read("id,text\nr,It ran. It fell.\n", prose=True, column="text")
    assert (cells.ids, texts(cells)) == (("r.1", "r.2"), ["It ran .", "It fell ."])


def test_a_long_paragraph_is_split_as_a_short_one(read):
    assert set(texts(read("The old fox ran far. " * 3000, prose=True))) == {"The old fox ran far ."}


def test_bare_lines_of_protein():
    assert parse_corpus("MKVLWDEFHIPQRSTAGN\nMKVLYDEFHCPQRSTAGN\n").kind == "protein"


@pytest.mark.parametrize(
    ("name", "flag"),
    [("abab.txt", "--tokens letters"), ("zh.txt", "--tokens letters"), ("prose.txt", "--prose")],
)
def test_doubt_is_spoken_once_and_its_advice_ends_it(cli, reported, name, flag):
    command = "train", "dense", reported / name, "--iterations", 0
    (warning,) = [line for line in cli(*command).err.splitlines() if line.startswith("warning")]
    assert f"pass {flag}." in warning
    assert "warning" not in cli(*command, *flag.split()).err


def test_doubt_names_a_setting_outside_the_command_line(read):
    with pytest.warns(InputWarning, match="one word.*set 'tokens' to letters"):
        read("ab\naabb\n")
    with pytest.warns(InputWarning, match="read as protein, though"):
        read(">quoth\nbozo\n")
    with pytest.warns(InputWarning, match="look like one that was wrapped"):
        read(("ACGT" * 15 + "\n") * 2 + "ACGTACGT\n")


def test_words_that_the_grammar_knows_raise_no_doubt(cli, tmp_path):
    (tmp_path / "g").write_text("S -> 'yes' | 'no'")
    (tmp_path / "in").write_text("yes\nno\n")
    assert cli("score", tmp_path / "g", tmp_path / "in").err == ""
    (tmp_path / "g").write_text("S -> '>' 'x' | 'x'")
    (tmp_path / "in").write_text("> x\nx\n")
    assert cli("score", tmp_path / "g", tmp_path / "in").out.count("-1.000000") == 2


@pytest.mark.parametrize("command", [("scan", "terminator"), ("segment",)])
@pytest.mark.parametrize(
    "text", [">a\nACGTAC7GT\n", ">a\n>b\n", "##fileformat=VCF\n", "r1\tACGTACGT"]
)
def test_advice_names_only_the_commands_own_flags(cli, capsys, tmp_path, command, text):
    with pytest.raises(SystemExit):
        cli(command[0], "--help")
    flags = set(re.findall(r"--[a-z-]+", capsys.readouterr().out))
    (tmp_path / "in").write_text(text)
    assert set(re.findall(r"--[a-z-]+", cli(*command, tmp_path / "in").err)) <= flags


def test_a_command_notes_the_column_and_takes_another(cli, inputs, tmp_path):
    (tmp_path / "t").write_text("name,wild,mutant\nh,GAUUCGUC,GGGAAACC\n")
    first = cli("score", inputs / "hairpin.pcfg", tmp_path / "t")
    assert first.out.endswith("h\t8\t-5.965784\n")
    assert re.fullmatch(r"note: .*its column 'wild' is read.*--column NAME.*\n", first.err)
    second = cli("score", inputs / "hairpin.pcfg", tmp_path / "t", "--column", "mutant")
    assert (second.out.endswith("h\t8\t-4.965784\n"), second.err) == (True, "")


@pytest.mark.parametrize("name", ["quote-first.txt", "line-separator.txt"])
def test_segment_changes_only_spaces(cli, reported, name):
    written = cli("segment", reported / name).out
    assert written.replace(" ", "") == (reported / name).read_text().replace(" ", "")


def test_segment_takes_phones_and_words_as_tagged(cli, reported):
    phones, _ = read_letters(reported / "eword.txt")
    assert phones.sentence(0) == ("dh", "ax", "k", "ae", "t")
    starts = true_starts(phones, read_words(reported / "eword.txt"))
    assert starts[:5].tolist() == [True, False, True, False, False]
    outcome = cli("segment", reported / "eword.txt", "--truth", reported / "eword.txt")
    assert outcome.out.replace(" ", "") == "dhaxkaet\ndhaxdaog\naxkaet\n"


@pytest.mark.parametrize(("name", "items"), [("titled-pairs.tsv", 1), ("pairs.jsonl", 2)])
def test_judge_reads_titled_tables_and_json_lines(cli, reported, name, items):
    outcome = cli("judge", reported / "plain.txt", reported / name, "--method", "bigram")
    assert (outcome.code, outcome.out.count("\n")) == (0, 1 + items)
