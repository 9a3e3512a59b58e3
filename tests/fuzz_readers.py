"""Fuzz a reader: `python tests/fuzz_readers.py READER [-max_total_time=SECONDS]`.

Any error but InputError is a finding. A grammar must also survive being written, and load in NLTK.
"""

import sys
import tempfile
import warnings
from contextlib import suppress
from pathlib import Path

import atheris
import nltk
import numpy as np

with atheris.instrument_imports(include=["syntagma"]):
    from syntagma.base.errors import InputError
    from syntagma.biology.motifs.known_sites import read_matrices
    from syntagma.biology.scan.genome import BASES, open_genome
    from syntagma.corpus import read_corpus
    from syntagma.corpus.read import TOKENS, read_structures
    from syntagma.corpus.tree import Tree
    from syntagma.evaluate.base_pairs import compare_pairs
    from syntagma.evaluate.brackets import compare_trees
    from syntagma.evaluate.sites import read_sites
    from syntagma.grammar import load_grammar, write_grammar
    from syntagma.language_model.judging.items import read_items
    from syntagma.segment.texts import read_letters, spaced_lines

INPUTS = Path(__file__).parent / "inputs"
MORE_SEEDS = [
    "1\tThe\tthe\tDET\t_\t_\t2\tdet\t_\t_\n2\tcat\tcat\tNOUN\t_\t_\t0\troot\t_\t_\n",
    "LOCUS       A  4 bp    DNA     linear   BCT 01-JAN-2000\nORIGIN\n        1 acgt\n//\n",
    "ID   A; SV 1; linear; DNA; STD; PRO; 4 BP.\nSQ   Sequence 4 BP;\n     acgt      4\n//\n",
    "sentence,choice1,choice2,answer\nthe __ barks,dog,dogs,1\n",
    "good\tbad\na b\tb a\n",
    "track name=a\nh1\t0\t5\tsite\t0\t+\n",
    ">M1 x\nA [ 1 2 ]\nC [ 1 0 ]\nG [ 1 0 ]\nT [ 3 1 ]\n",
    "5 dG = -1 h\n1 G 0 2 5 1\n2 A 1 3 0 2\n3 A 2 4 0 3\n4 A 3 5 0 4\n5 C 4 0 1 5\n",
    "# h\n1 G 4\n2 A 0\n3 A -1\n4 C 1\n",
    "# STOCKHOLM 1.0\na GA-C\n#=GR a SS <..>\nb GAAC\n#=GC SS_cons <Aa>\n//\n",
    "( (S (NP-1 (-NONE- *)) (VP (V ran) (X a b)) (. .)) (ID x))\n()\n(S -LRB- (S a) b)\n",
    " 2 4\na    GATC\nb    GA-C\n",
    "#NEXUS\nbegin data;\ndimensions ntax=1 nchar=2;\nformat datatype=dna;\n"
    "matrix\na GA\n;\nend;\n",
    ">P1;a\nA title\nMKV*\n",
    "name;rna;structure\nh;GAAAC;(...)\n",
]


def corpus(path):
    size = path.stat().st_size
    column = {0: "2", 1: "text"}.get(size % 11)
    read_corpus(path, TOKENS[size % 13 % 8 % len(TOKENS)], prose=size % 7 == 0, column=column)


def structures(path):
    """Trees have the sentences' words, pairs are mutual, and a file matches itself."""
    known = read_structures(path)
    for index, penn in enumerate(known.trees):
        assert tuple(Tree.from_penn(penn).leaves() if penn else ()) == known.sentence(index)
    for partners in map(known.partners_of, range(len(known))):
        paired = np.flatnonzero(partners >= 0)
        assert np.array_equal(partners[partners[paired]], paired)
    scores = compare_trees(known, known.trees) if known.trees else compare_pairs(known, known)
    assert scores["f1"] == 1


def letters(path):
    """Segmenting changes only spaces."""
    text, written = read_letters(path)
    lines = spaced_lines(text, np.ones(len(text.tokens), bool), written)
    if written:
        assert "".join("".join(lines).split()) == "".join(
            "".join(written).replace("\u200b", "").split()
        )


def genome(path):
    """Streaming must agree with the corpus reader."""
    with open_genome(path) as streamed:
        bases = "".join(BASES[code] for code in streamed.bases(0, len(streamed)))
    whole = read_corpus(path)
    if whole.is_nucleotide and whole.descriptions:  # Lines with no header may be joined.
        letters = "".join(map(whole.text, range(len(whole))))
        assert bases == letters.replace("u", "t").replace("x", "n")
        assert np.array_equal(streamed.offsets, whole.offsets)


def sites(path):
    with open_genome(INPUTS / "hairpins.fa") as contigs:
        read_sites(path, contigs)


def matrices(path):
    assert all(np.isfinite(matrix.odds).all() for matrix in read_matrices(path, np.full(4, 0.25)))


def grammar(path):
    first, copy = load_grammar(path), path.with_suffix(".pcfg")
    write_grammar(first, copy)
    try:
        second = load_grammar(copy)
    except InputError as error:
        raise AssertionError("a written grammar cannot be read") from error
    assert sorted(first.terminals) == sorted(second.terminals)
    assert np.allclose(np.sort(first.probabilities), np.sort(second.probabilities))
    assert len(nltk.PCFG.fromstring(copy.read_text("utf-8")).productions()) == len(first)


READERS = {
    f.__name__: f for f in (grammar, corpus, structures, letters, genome, sites, matrices)
} | {"table": read_items}


def attempt(reader, path, data):
    path.write_bytes(data)
    with suppress(InputError):
        reader(path)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    chosen = READERS[sys.argv.pop(1)]
    with tempfile.TemporaryDirectory() as scratch:
        (found := Path(scratch, "found")).mkdir()
        for number, text in enumerate(MORE_SEEDS):
            (found / str(number)).write_text(text)
        arguments = [*sys.argv, "-max_len=600", str(found), str(INPUTS)]
        atheris.Setup(arguments, lambda data: attempt(chosen, Path(scratch, "input"), data))
        atheris.Fuzz()
