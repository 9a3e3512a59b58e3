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
    from syntagma.corpus.read import TOKENS
    from syntagma.evaluate.sites import read_sites
    from syntagma.grammar import load_grammar, write_grammar
    from syntagma.language_model.items import read_items

INPUTS = Path(__file__).parent / "inputs"
MORE_SEEDS = [
    "1\tThe\tthe\tDET\t_\t_\t2\tdet\t_\t_\n2\tcat\tcat\tNOUN\t_\t_\t0\troot\t_\t_\n",
    "LOCUS       A  4 bp    DNA     linear   BCT 01-JAN-2000\nORIGIN\n        1 acgt\n//\n",
    "ID   A; SV 1; linear; DNA; STD; PRO; 4 BP.\nSQ   Sequence 4 BP;\n     acgt      4\n//\n",
    "sentence,choice1,choice2,answer\nthe __ barks,dog,dogs,1\n",
    "good\tbad\na b\tb a\n",
    "track name=a\nh1\t0\t5\tsite\t0\t+\n",
    ">M1 x\nA [ 1 2 ]\nC [ 1 0 ]\nG [ 1 0 ]\nT [ 3 1 ]\n",
]


def corpus(path):
    read_corpus(path, TOKENS[path.stat().st_size % len(TOKENS)])


def genome(path):
    """Streaming must agree with the corpus reader."""
    with open_genome(path) as streamed:
        bases = "".join(BASES[code] for code in streamed.bases(0, len(streamed)))
    whole = read_corpus(path)
    if whole.is_nucleotide:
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


READERS = {f.__name__: f for f in (grammar, corpus, genome, sites, matrices)} | {
    "table": read_items
}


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
