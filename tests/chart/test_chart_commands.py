"""score, parse and train on the awkward inputs."""

import gzip
import math

import nltk
import pytest

from syntagma.grammar import load_grammar


@pytest.fixture
def write(tmp_path):
    def create(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return create


def table(outcome):
    assert outcome.code == 0, outcome.err
    return [line.split("\t") for line in outcome.out.splitlines()]


def last_column(outcome):
    return [row[-1] for row in table(outcome)[1:]]


@pytest.mark.parametrize(
    ("grammar", "text", "bits"),
    [
        ("unary-cycle", "x\ny", ["-0.485427", "-1.807355"]),
        ("empty-and-ambiguous", "( )\n( ) ( )\n( (", ["-2.195974", "-6.345393", "-inf"]),
        ("tiny-probability", "a " * 200 + "b", ["-3986.313715"]),
    ],
)
def test_scores_under_awkward_grammars(cli, inputs, write, grammar, text, bits):
    assert last_column(cli("score", inputs / f"{grammar}.pcfg", write("in.txt", text))) == bits


def test_a_unary_cycle_has_a_best_tree_and_endless_parses(cli, inputs, write):
    arguments = inputs / "unary-cycle.pcfg", write("in.txt", "x\ny")
    assert cli("parse", *arguments).out == "(S (A x))\n(S (A (B y)))\n"
    counted = table(cli("parse", "--count", *arguments))
    assert counted == [["id", "parses"], ["1", "inf"], ["2", "inf"]]


def test_brackets_as_tokens_leave_the_tree_readable(cli, inputs, write):
    outcome = cli("parse", inputs / "empty-and-ambiguous.pcfg", write("in.txt", "( )\n( ("))
    assert outcome.out == "(S -LRB- (S) -RRB-)\n()\n"
    assert nltk.Tree.fromstring(outcome.out.splitlines()[0]).leaves() == ["-LRB-", "-RRB-"]
    assert "line 2" in outcome.err


def test_unknown_words_are_reported_apart_from_failed_parses(cli, inputs):
    outcome = cli("score", inputs / "weights.pcfg", inputs / "sentences.txt")
    assert last_column(outcome) == ["-1.415037", "-3.000000", "-inf", "-inf"]
    (unknown,) = [line for line in outcome.err.splitlines() if "'fox'" in line]
    (unparsed,) = [line for line in outcome.err.splitlines() if "no parse" in line]
    assert unknown != unparsed and "1 of 4" in unknown and "1 of 4" in unparsed


@pytest.mark.parametrize("encoding", ["plain", "gzip", "utf-16"])
@pytest.mark.parametrize("name", [".fa", "-windows.fa", "-aligned.fa", ".sto", ".fastq"])
def test_hairpins_score_the_same_in_every_format(cli, inputs, tmp_path, name, encoding):
    data = (inputs / f"hairpins{name}").read_bytes()
    forms = {"plain": data, "gzip": gzip.compress(data)}
    forms["utf-16"] = data.decode("utf-8-sig").encode("utf-16")
    (tmp_path / "input").write_bytes(forms[encoding])
    rows = table(cli("score", inputs / "hairpin.pcfg", tmp_path / "input"))
    assert [row[::2] for row in rows] == [["id", "bits"], ["h1", "-5.965784"], ["h2", "-4.965784"]]


def test_empty_records_repeated_ids_and_n(cli, inputs):
    outcome = cli("score", inputs / "hairpin.pcfg", inputs / "hairpins-odd.fa")
    assert sorted(last_column(outcome)) == ["-4.965784", "-5.965784", "-inf"]
    assert "h1" in outcome.err


def test_local_scores_find_the_hairpin_and_not_a_run_of_n(cli, inputs, write):
    sequences = write("in.fa", ">x\nCCCGGUUCGCCAAA\n>gap\n" + "N" * 30 + "\n>none\nACACAC\n")
    header, found, gap, none = table(cli("score", "--local", inputs / "hairpin.pcfg", sequences))
    assert header == ["id", "start", "end", "bits"]
    assert found == ["x", "3", "11", f"{math.log2(0.4**3 * 0.5 * 4**8):.6f}"]
    assert float(gap[3]) < 0
    assert none == ["none", "0", "0", "-inf"]


def test_the_background_can_be_overridden(cli, inputs, write):
    def run(background):
        sequences = write("in.fa", ">x\nGAAA\n")
        return cli(
            "score", "--local", inputs / "hairpin.pcfg", sequences, "--background", background
        )

    assert last_column(run("A=0.5,C=0.2,G=0.1,T=0.2")) == ["4.000000"]
    assert last_column(run("input")) == [f"{math.log2(0.2 / (2 / 8 * (4 / 8) ** 3)):.6f}"]
    assert last_column(run("uniform")) == [f"{math.log2(0.2 * 4**4):.6f}"]
    assert run("a=1").code == 2 and "'g'" in run("a=1").err
    assert run("much").code == 2


def test_dot_bracket(cli, inputs, write):
    outcome = cli("parse", "--dot-bracket", inputs / "hairpin.pcfg", write("in.fa", ">x\nGAUUCGUC"))
    assert outcome.out == ">x\nGAUUCGUC\n((....))\n"


@pytest.mark.parametrize("command", ["score", "parse", "train"])
def test_bad_input_is_refused(cli, inputs, tmp_path, command):
    for grammar, sequences, words in [
        ("hairpin", "protein.fa", ["protein", "a, c, g, u"]),
        ("misspelt", "sentences.txt", ["VP", "line 1", "VPP"]),
        ("never-ends", "sentences.txt", ["derives no sentence"]),
    ]:
        outcome = cli(
            command, inputs / f"{grammar}.pcfg", inputs / sequences, "-o", tmp_path / "out"
        )
        assert outcome.code == 2
        assert all(word in outcome.err for word in words)
        assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("command", ["score", "train"])
def test_a_genome_is_refused_and_pointed_to_scan(cli, inputs, write, command):
    genome = write("in.fa", ">short\nGAAA\n>chr1\n" + "ACGT" * 1_250_000)
    outcome = cli(command, inputs / "hairpin.pcfg", genome)
    assert (outcome.code, outcome.out) == (2, "")
    assert all(word in outcome.err for word in ["'chr1'", "length=10000", "scan"])


def test_a_chart_past_the_memory_limit_is_refused(cli, inputs, write):
    sequences = write("in.txt", "a\n" + "a " * 400)
    outcome = cli("score", inputs / "explodes.pcfg", sequences, "--limit", "chart_mb=1")
    assert (outcome.code, outcome.out) == (2, "")
    assert "line 2" in outcome.err and "chart_mb=1" in outcome.err


def test_a_nonterminal_unused_in_training_keeps_its_distribution(cli, inputs, write, tmp_path):
    grammar, out = inputs / "unused-in-training.pcfg", tmp_path / "out.pcfg"
    assert cli("train", grammar, write("in.txt", "a"), "-o", out, "--pseudocount", 0).code == 0
    assert load_grammar(out).probabilities.tolist() == [1, 0, 0.5, 0.5]


def test_pseudocounts_and_failed_sequences(cli, inputs, write, tmp_path):
    grammar, out = inputs / "unused-in-training.pcfg", tmp_path / "out.pcfg"
    sequences = write("in.txt", "a\nb a\na\nc b\nb")
    outcome = cli("train", grammar, sequences, "-o", out, "--pseudocount", 1, "--iterations", 1)
    assert "2 of 5 sequences" in outcome.err and "line 2" in outcome.err
    assert load_grammar(out).probabilities == pytest.approx([3 / 5, 2 / 5, 2 / 3, 1 / 3])


def test_training_is_refused_when_nothing_parses(cli, inputs, write, tmp_path):
    grammar, out = inputs / "unused-in-training.pcfg", tmp_path / "out.pcfg"
    outcome = cli("train", grammar, write("in.txt", "\nb a\nb"), "-o", out)
    assert outcome.code == 2 and "in.txt, line 2" in outcome.err
    assert not out.exists()


def test_tiny_probabilities_are_written_so_that_nltk_loads_them(cli, inputs, write):
    outcome = cli(
        "train", inputs / "tiny-probability.pcfg", write("in.txt", "a b"), "--iterations", 0
    )
    assert nltk.PCFG.fromstring(outcome.out).productions()[0].prob() == 1e-6
