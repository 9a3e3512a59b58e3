import inspect
import re
import subprocess
import sys

import pytest

import syntagma
from syntagma.base.bundle import ROOT

SIGNATURES = {
    "read_corpus": "path, tokens='auto', *, prose=False, column=None",
    "load_grammar": "name, *, partial=False",
    "write_grammar": "grammar, path",
    "train": "grammar, corpus, *, iterations=None, pseudocount=0.0, structures=False",
    "learn": "corpus, *, effort=None, seed=0, kind=None, structures=False",
    "next_words": "grammar, prefix",
    "score": "grammar, corpus",
    "parse": "grammar, corpus, *, posterior=False",
    "sample": "grammar, n, seed=0, *, max_depth=None, max_length=500",
}


def test_the_public_names():
    types = {"Corpus", "Grammar", "InputError", "InputWarning", "SNAKEFILE"}
    assert set(syntagma.__all__) == types | set(SIGNATURES)
    assert all(getattr(syntagma, name) for name in syntagma.__all__)
    assert syntagma.SNAKEFILE.is_file()


@pytest.mark.parametrize("name", SIGNATURES)
def test_the_signatures(name):
    parameters = inspect.signature(getattr(syntagma, name)).parameters.values()
    bare = inspect.Signature([p.replace(annotation=p.empty) for p in parameters])
    assert str(bare) == f"({SIGNATURES[name]})"


def test_the_manuals_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.S)[1])
    scores, tree = capsys.readouterr().out.splitlines()[:2]
    assert "-inf]" in scores
    assert tree.startswith("(S (NPp (Dp the) (Np dogs))")
    assert len(syntagma.load_grammar("fitted.pcfg")) == len(syntagma.load_grammar("english"))


def test_the_documented_attributes(inputs):
    grammar = syntagma.load_grammar(inputs / "hairpin.pcfg")
    corpus = syntagma.read_corpus(inputs / "hairpins.fa").take([0])
    assert (len(corpus), corpus.ids, corpus.sentences()) == (1, ("h1",), [tuple("gauucguc")])
    first = grammar.productions[0]
    assert (first.lhs, first.rhs[0].word, first.rhs[1], first.probability) == ("S", "g", "S", 0.4)
    assert (grammar.start_symbol, grammar.nonterminals) == ("S", ("S", "L"))
    assert set(grammar.terminals) == set("acgu")
    assert syntagma.score(grammar, ["GATTCGTC"]) == pytest.approx([-5.965784])
    tree, missing = syntagma.parse(grammar, [list("gauucguc"), "g"])
    assert (tree.label, tree.children[0], tree.leaves()) == ("S", "g", list("gauucguc"))
    assert (tree.dot_bracket(), missing) == ("((....))", None)
    with pytest.raises(syntagma.InputError, match="list of sentences"):
        syntagma.score(grammar, "hairpins.fa")


def test_learn_needs_a_search():
    with pytest.raises(syntagma.InputError, match="effort is 0"):
        syntagma.learn(["a b"], effort=0)


def test_next_words():
    following = syntagma.next_words(syntagma.load_grammar("anbn"), "a")
    assert following == pytest.approx({"a": 0.6, "b": 0.4})


def test_help_imports_nothing_heavy():
    program = (
        "import sys; from syntagma.cli.main import main\n"
        "try: main(['--help'])\n"
        "finally: print(sorted({'numpy', 'numba', 'pandas'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert "generate" in done.stdout
    assert done.stdout.endswith("[]\n")
