"""Files as spreadsheets, editors and other programs leave them."""

import pytest

from syntagma.base.errors import InputError, InputWarning
from syntagma.corpus.read import parse_corpus

pytestmark = pytest.mark.filterwarnings(
    "error::syntagma.base.errors.InputWarning", "ignore::syntagma.base.errors.InputNote"
)
CONLLU = """\
# sent_id = a
1-2 del _ _ _ _ _ _ _ _
1 de de ADP _ _ 3 case _ _
2 el el DET _ _ 3 det _ _
3 mar mar NOUN _ _ 0 root _ _
"""


def texts(corpus):
    return [corpus.text(index) for index in range(len(corpus))]


@pytest.mark.parametrize("tokens", ["auto", "nucleotides"])
@pytest.mark.parametrize("marks", ["((....))", "((....)) (-1.20)", "<<____>>", "(A....a)"])
def test_a_table_gives_its_base_pairs(tokens, marks):
    corpus = parse_corpus(f"id,sequence,structure\na,GGAAAACC,{marks}\nb,GGAAAACC,(none)\n", tokens)
    assert corpus.partners.tolist() == [7, 6, -1, -1, -1, -1, 1, 0] + [-2] * 8


@pytest.mark.parametrize("missing", ["NA", "#N/A", "nan"])
def test_a_missing_value_is_no_sequence(missing):
    with pytest.warns(InputWarning, match="empty on the lines '3'"):
        corpus = parse_corpus(f"id,sequence\na,GGAAAACC\nb,{missing}\n")
    assert (corpus.kind, texts(corpus)) == ("dna", ["ggaaaacc"])


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("2 10\na         ACGTAC-T??\nb         ACGTACGTAA\n", "acgtactnn"),
        (">a\nAC??????\n>b\nACGT????\n", "acnnnnnn"),
        (">a\nMKVLE?-W\n>b\nMKVLEQFW\n", "MKVLEXW"),
    ],
)
def test_an_alignments_missing_data_are_unknown_residues(text, first):
    assert parse_corpus(text).text(0) == first


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("My sequences\n\n>a\nACGTACGTACGT\n", "looks like FASTA"),
        ("Kinases of yeast\n>a\nMKVLAAGIWLLEQDFHSTPRY\n", "looks like FASTA"),
        ("ACGTACGTAC GTACGTACGT\nACGTACGTAC GTACG\n", "'tokens' to nucleotides"),
    ],
)
def test_sequences_that_are_read_as_words_raise_a_doubt(text, doubt):
    with pytest.warns(InputWarning, match=doubt):
        parse_corpus(text)


def test_fasta_files_joined_without_a_line_break():
    with pytest.raises(InputError, match=r"record 'a', position 13: .* put a line break"):
        parse_corpus(">a\nACGTACGTACGT>b\nACGTACGTACGT\n")


def test_conllu_with_spaces_for_tabs():
    assert texts(parse_corpus(f"{CONLLU}\n{CONLLU}")) == ["de el mar"] * 2


@pytest.mark.parametrize("has_comments", [True, False])
def test_conllu_without_blank_lines(has_comments):
    comment, *words = CONLLU.splitlines(keepends=True)
    sentence = (comment if has_comments else "") + "".join(words).replace(" ", "\t")
    assert texts(parse_corpus(sentence * 2)) == ["de el mar"] * 2


def test_a_word_joiner_does_not_split_its_word():
    assert texts(parse_corpus("the fo\u2060x runs\n")) == ["the fox runs"]
