"""Base pairs, alignments and trees as part of a corpus."""

import nltk
import pytest
from Bio import AlignIO

from syntagma.base.errors import InputError, InputWarning
from syntagma.corpus import read_corpus
from syntagma.corpus.corpus import UNKNOWN
from syntagma.corpus.read import parse_corpus
from syntagma.corpus.tree import Tree, words_and_spans


def pairs(corpus, index=0):
    return [(i, j) for i, j in enumerate(corpus.partners_of(index).tolist()) if j > i]


def ct(title, bases, partners):
    rows = enumerate(zip(bases, partners), 1)
    return f"{len(bases):5} {title}\n" + "".join(
        f"{i:5} {base} {i - 1:7} {(i + 1) % (len(bases) + 1):4} {j:4} {i:4}\n"
        for i, (base, j) in rows
    )


def bpseq(heading, bases, partners):
    return heading + "".join(f"{i} {b} {j}\n" for i, (b, j) in enumerate(zip(bases, partners), 1))


STEM = [7, 6, 0, 0, 0, 2, 1]
FOLDED = {
    "plain": ">h\nGGAAACC\n((...))\n",
    "RNAfold": ">h one\nGGAAACC\n((...)) ( -4.50)\n",
    "RNAfold -p": ">h\nGGAAACC\n((...)) (-14.50)\n({...}) [ -4.61]\n....... {  0.00 d=1.20}\n"
    " frequency of mfe structure in ensemble 0.83; ensemble diversity 0.5\n",
    "RNAsubopt": ">h [100]\nGGAAACC  -450    100\n((...))  -4.50\n(.....)  -3.50\n",
    "RNAstructure": ">ENERGY = -4.5  h\nGGAAACC\n((...))\n",
    "bpRNA": "#Name: h\n#Length: 7\n#PageNumber: 1\nGGAAACC\n((...))\n",
    "wrapped": ">h\nGGAA\nACC\n<<__\n_>\n>\n",
    "interleaved": ">h\nGGAA\n((..\nACC\n.))\n",
    "gapped": ">h\nG-GAA-ACC\n(.(.().))\n",
    "ct": ct("ENERGY = -4.5  h", "GGAAACC", STEM),
    "mfold": ct("dG = -4.5 [initially -4.6] h", "GGAAACC", STEM),
    "bpseq": bpseq("Filename: h.bpseq\nOrganism: Demo\nAccession Number: 7\n", "GGAAACC", STEM),
    "SS_cons": "# STOCKHOLM 1.0\nh GGAAACC\n#=GC SS_cons <<___>>\n//\n",
    "SS": "# STOCKHOLM 1.0\nh\tGGAAACC\n#=GR h SS\t<<___>>\n#=GC SS_cons <_____>\n//\n",
}


@pytest.mark.parametrize("layout", FOLDED)
def test_one_hairpin_in_every_layout(layout):
    corpus = parse_corpus(FOLDED[layout])
    assert (corpus.ids, corpus.text(0)) == (("h",), "ggaaacc")
    assert corpus.partners.tolist() == [6, 5, -1, -1, -1, 1, 0]


@pytest.mark.parametrize(
    "text",
    [
        "GGAAACC\n((...)) ( -1.00)\nGAAAC\n(...) ( -0.10)\n",
        ct("", "GGAAACC", STEM) + ct("", "GAAAC", [5, 0, 0, 0, 1]),
        bpseq("", "GGAAACC", STEM) + bpseq("\n", "GAAAC", [5, 0, 0, 0, 1]),
    ],
)
def test_several_records_with_no_names(text):
    corpus = parse_corpus(text)
    assert (corpus.ids, pairs(corpus, 0), pairs(corpus, 1)) == (
        ("1", "2"),
        [(0, 6), (1, 5)],
        [(0, 4)],
    )


@pytest.mark.parametrize("structure", ["(.[.).]", "<.{.>.}", "(.A.).a"])
def test_pairs_may_cross(structure):
    assert pairs(parse_corpus(f">k\nGAGACAC\n{structure}\n")) == [(0, 4), (2, 6)]


def test_unknown_is_not_unpaired():
    corpus = parse_corpus(">a\nGAAAC\n(?.?)\n>b\nGAC\n>c\nAAA\n...\n")
    assert corpus.partners.tolist() == [4, -2, -1, -2, 0, -2, -2, -2, -1, -1, -1]
    assert parse_corpus(">a\nAAAA\n....\n").partners.tolist() == [-1] * 4


def test_what_parse_writes_is_read_back(cli, inputs, tmp_path):
    (tmp_path / "in.fa").write_text(">no\nAAAAAAAA\n>h1\nGAUUCGUC\n")
    grammar = inputs / "hairpin.pcfg"
    folded = parse_corpus(cli("parse", grammar, tmp_path / "in.fa", "--dot-bracket").out)
    assert folded.ids == ("no", "h1")
    assert (folded.partners_of(0) == UNKNOWN).all()
    assert pairs(folded, 1) == [(0, 7), (1, 6)]
    written = cli("parse", grammar, tmp_path / "in.fa").out
    with pytest.warns(InputWarning, match="no sequence: '1'"):
        trees = parse_corpus(written)
    assert trees.sentences() == [(), tuple("gauucguc")]
    assert trees.trees == ("", written.splitlines()[1])


INTERLEAVED = """# STOCKHOLM 1.0
#=GS a DE the first
a            GG.A
b            G-cA
#=GC SS_cons <<.A

a            CCU
b            CCU
#=GC SS_cons >>a
//
"""


def test_the_consensus_is_projected_on_each_sequence():
    corpus = parse_corpus(INTERLEAVED)
    assert (corpus.consensus, corpus.descriptions) == ("<<.A>>a", ("the first", ""))
    assert corpus.columns.tolist() == [0, 1, 3, 4, 5, 6, 0, 2, 3, 4, 5, 6]
    assert (pairs(corpus, 0), pairs(corpus, 1)) == ([(0, 4), (1, 3), (2, 5)], [(0, 4), (2, 5)])


def test_several_alignments_have_pairs_but_no_columns():
    corpus = parse_corpus(INTERLEAVED + "# STOCKHOLM 1.0\nc ACGU\n//\n")
    assert (corpus.columns, corpus.consensus, len(pairs(corpus, 1))) == (None, "", 2)
    assert (corpus.partners_of(2) == UNKNOWN).all()


def test_a_name_may_be_repeated_within_a_block():
    block = "a GC\nb G-\nb -C\n#=GR b SS ..\nc GC\n#=GC SS_cons {}\n\n"
    with pytest.warns(InputWarning, match="repeated ids: 'b'"):
        corpus = parse_corpus(f"# STOCKHOLM 1.0\n{block.format('<.')}{block.format('>.')}//\n")
    assert [corpus.text(index) for index in (1, 2)] == ["gg", "cc"]
    assert (corpus.ids, pairs(corpus, 1), pairs(corpus, 2)) == (tuple("abbc"), [(0, 1)], [])


def test_only_an_alignment_has_columns():
    assert parse_corpus(">a\nAC-U\n>b\n.CGU\n").columns.tolist() == [0, 1, 3, 1, 2, 3]
    assert parse_corpus(">a\nAC-U\n>b\nCGU\n").columns is None
    gaps_on_a_line = parse_corpus(">a\nACGU\n....\n>b\nACGU\nACGU\n")
    assert (gaps_on_a_line.partners, len(gaps_on_a_line.columns)) == (None, 12)


def test_a_proteins_structure_has_no_pairs():
    corpus = parse_corpus("# STOCKHOLM 1.0\np MKV-LW*\n#=GC SS_cons CHHH-EC\n//\n")
    assert (corpus.partners, corpus.columns.tolist()) == (None, [0, 1, 2, 4, 5])


def test_an_alignment_outlives_a_broken_consensus():
    with pytest.warns(InputWarning, match="SS_cons: the '<' at position 1 is never closed"):
        corpus = parse_corpus("# STOCKHOLM 1.0\na ACGU\n#=GC SS_cons <<.>\n//\n")
    assert (corpus.text(0), corpus.partners) == ("acgu", None)


PUBLISHED = """*x* Copyright (C) the makers *x*
( (CODE <DOC>) )
( (S-TPC=2 (NP-SBJ-1 (DT The) (-LRB- -LRB-) (NN Fox) (-RSB- -RSB-))
     (VP (VBD ran)
         (S (NP-SBJ (-NONE- *-1))) (SYM *))
     (. .))
  (ID one;EN))
(ROOT
  (NP (PRP$ my) (WP *NULL*)) (, ,))
"""


def test_a_published_treebank_is_cleaned():
    corpus = parse_corpus(PUBLISHED)
    assert corpus.ids == ("one;EN", "2")
    assert [corpus.text(0), corpus.text(1)] == ["The ( Fox ] ran * .", "my ,"]
    assert corpus.trees == (
        "(S (NP (DT The) (-LRB- -LRB-) (NN Fox) (-RSB- ])) (VP (VBD ran) (SYM *)) (. .))",
        "(ROOT (NP (PRP$ my)) (, ,))",
    )


def test_a_thin_space_is_within_a_word_of_a_treebank():
    assert parse_corpus("(NP (CD 10\u2009000) (NNS hens))").sentence(0) == ("10_000", "hens")


def test_brackets_in_a_treebank_put_into_lower_case():
    assert parse_corpus("(NP (X -lrb-) (NN hen) (X -rsb-))").text(0) == "( hen ]"


def test_traces_with_no_tag_of_their_own():
    corpus = parse_corpus("( (IP (NP-SBJ *pro*) (CONJ *) (C 0) (NUM 0) (VB 見)) (ID 1))")
    assert corpus.trees == ("(IP (NUM 0) (VB 見))",)
    assert parse_corpus("(E (ID x) (Op *) (CODE y))").text(0) == "x * y"


@pytest.mark.parametrize(
    "text",
    [
        "( )\n( ( ) )\n",
        "()\n(())\n",
        "( a + b )\n( a * ( b + c ) )\n",
        "(a+b)\n(a*(b+c))\n",
        "(define (f x) (+ x 1))\n(f (g 1 2) 3)\n",
        "(Applause)\n(Laughter from the hall)\n",
        "(See (A) above) and go on\n",
        "(A) the fox\n(B) the owl\n",
        "cat\n(a)\n",
        "1 a 2\n2 b 3\n3 e 4\n",
    ],
)
@pytest.mark.filterwarnings("ignore::syntagma.base.errors.InputWarning")
def test_text_with_brackets_and_numbers_stays_text(text):
    assert parse_corpus(text).sentences() == [tuple(line.split()) for line in text.splitlines()]


def test_trees_and_spans_come_back_at_any_depth():
    tree = Tree("L", ("f(x)", "\\"))
    assert nltk.Tree.fromstring(tree.penn()).leaves() == ["f-LRB-x-RRB-", "\\"]
    for _ in range(3000):
        tree = Tree("S", ("(", tree, Tree("T", ("b",))))
    (penn,) = parse_corpus(tree.penn()).trees
    assert (penn, Tree.from_penn(penn)) == (tree.penn(), tree)
    spans = [(node.label, start, end) for node, start, end in tree.spans()]
    assert words_and_spans(penn) == (tree.leaves(), spans)


def test_a_stray_bracket_is_warned_of():
    with pytest.warns(InputWarning, match="line 1: this '\\)' closes nothing"):
        assert len(parse_corpus("(S (N a)))\n(S (N b))\n")) == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (">h\nGGAAACC\n((...)\n", "line 1, record 'h': the structure has 6 marks for 7 bases"),
        (">h\nGGAAACC\n(....))\n", "record 'h'.*'\\)' at position 7 closes nothing"),
        (ct("h", "GGAAACC", STEM).rsplit("\n", 2)[0], "line 1.*6 of its 7 bases"),
        (bpseq("", "GGAAACC", [7, 6, 0, 0, 0, 1, 2]), "line 1: base 1 pairs with 7"),
        (bpseq("", "GGAAACC", STEM).replace("5 A 0\n", ""), "line 5: expected base 5"),
        ("(S (N a) (V b))\n(S (N a)\n  (V b)\n", "line 2: the tree that starts here"),
    ],
)
def test_a_damaged_structure_is_placed(text, message):
    with pytest.raises(InputError, match=message):
        parse_corpus(text)


@pytest.mark.parametrize("source", ["masc/115CVL035.mrg", "keyaki/diet_kaigiroku-9.psd"])
def test_a_published_treebank_has_the_words_that_nltk_reads(upstream, source):
    def words(tree):
        spoken = (word for word, tag in tree.pos() if tag not in ("-NONE-", "ID", "CODE"))
        return [word for word in spoken if word.isalnum()]

    trees = nltk.Tree.fromstring(f"(FILE {upstream(source).read_text(encoding='utf-8')})")
    ours = [list(filter(str.isalnum, line)) for line in read_corpus(upstream(source)).sentences()]
    assert len(ours) > 10
    assert ours == [words(tree) for tree in trees]


def test_each_sequence_of_a_seed_has_the_consensus_pairs_that_it_has_both_bases_of(upstream):
    alignment = AlignIO.read(upstream("rfam/RF00005.sto"), "stockholm")
    opened, consensus = [], []
    for column, mark in enumerate(alignment.column_annotations["secondary_structure"]):
        if mark == "<":
            opened.append(column)
        elif mark == ">":
            consensus.append((opened.pop(), column))
    seed = read_corpus(upstream("rfam/RF00005.sto"))
    assert len(seed) == len(alignment) and len(consensus) > 20
    for index, record in enumerate(alignment):
        filled = [column for column, base in enumerate(record.seq) if base.isalpha()]
        whole = sorted(pair for pair in consensus if set(pair) <= set(filled))
        assert pairs(seed, index) == [(filled.index(i), filled.index(j)) for i, j in whole]
