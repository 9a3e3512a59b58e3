"""`learn` on real tRNAs, and on the untidy files that people have."""

import gzip
import subprocess
import warnings

import nltk
import numpy as np
import pytest
from Bio import AlignIO

import syntagma
from syntagma.base.bundle import RESOURCES
from syntagma.base.threads import set_threads
from syntagma.corpus import Corpus, read_corpus
from syntagma.corpus.pairs import partners_in
from syntagma.evaluate.base_pairs import compare_pairs
from syntagma.grammar import load_grammar
from syntagma.induce.family.learner import learn_family
from syntagma.induce.family.pairing import best_helices
from syntagma.induce.kinds import choose_kind

TRNA = RESOURCES / "data" / "trna"
TRAINING, TEST = TRNA / "tRNA.train.fa", TRNA / "tRNA.test.fa"


def texts(path):
    corpus = read_corpus(path)
    return [corpus.text(k) for k in range(len(corpus))]


def rna(sequences):
    return Corpus.from_sentences(sequences, kind="rna")


def bases(random, count):
    return "".join(random.choice(list("acgu"), count))


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    path = tmp_path_factory.mktemp("family") / "tRNA.pcfg"
    syntagma.write_grammar(syntagma.learn(read_corpus(TRAINING)), path)
    return path


@pytest.fixture
def f1(cli, tmp_path):
    def f1(grammar, *flags):
        if not isinstance(grammar, type(tmp_path)):
            syntagma.write_grammar(grammar, tmp_path / "g.pcfg")
            grammar = tmp_path / "g.pcfg"
        assert (
            cli("parse", grammar, TEST, "--dot-bracket", *flags, "-o", tmp_path / "p.dbn").code == 0
        )
        return compare_pairs(read_corpus(TRNA / "tRNA.test.dbn"), read_corpus(tmp_path / "p.dbn"))[
            "f1"
        ]

    return f1


def test_it_finds_the_cloverleaf(model, f1):
    assert f1(model) > 0.9 and f1(model, "--posterior") > 0.9
    grammar, test = load_grammar(model), read_corpus(TEST)
    assert -syntagma.score(grammar, test).sum() / len(test.tokens) < 1.6
    assert "H4_pair" in " ".join(grammar.nonterminals)
    assert len(nltk.PCFG.fromstring(model.read_text()).productions()) == len(grammar)


def test_every_sequence_has_a_finite_score(model):
    odd = rna(["a", "n" * 30, "acgu" * 100, "g" * 73])
    assert np.isfinite(syntagma.score(load_grammar(model), odd)).all()


def test_the_report_and_the_picture(cli, tmp_path):
    picture = tmp_path / "p.svg"
    flags = ("--kind", "family", "--effort", 1, "--test", TEST, "--picture", picture)
    done = cli("learn", TRAINING, "-o", tmp_path / "g.pcfg", *flags)
    assert done.code == 0 and "kind: family" in done.err and "helices: 4" in done.err
    assert "held-out coverage: 100.0% of 40" in done.err and "covariation" in picture.read_text()


def test_infernal_and_biopython_read_the_alignment(model, cli, tmp_path, program):
    fasta, aligned = tmp_path / "in.fa", tmp_path / "out.sto"
    fasta.write_text(TEST.read_text() + ">#x\n" + texts(TEST)[0] + "\n>short\nNNACGU\n")
    done = cli("parse", model, fasta, "--stockholm", "-o", aligned)
    assert done.code == 0 and "'#x'" in done.err
    alignment = AlignIO.read(aligned, "stockholm")
    assert [str(row.seq).replace("-", "").lower() for row in alignment] == texts(fasta)
    assert alignment.column_annotations["secondary_structure"].count("<") >= 20
    subprocess.run(
        [program("cmbuild"), tmp_path / "m.cm", aligned], check=True, capture_output=True
    )
    assert "NSEQ     42" in (tmp_path / "m.cm").read_text()


def test_only_a_family_aligns(cli):
    done = cli("parse", "hairpin", TEST, "--stockholm")
    assert done.code == 2 and "family's grammar" in done.err and not done.out


def test_a_curated_alignment(f1, cli, tmp_path):
    flags = ("--structures", "--quiet", "-o", tmp_path / "c.pcfg")
    assert cli("learn", TRNA / "tRNA.train.sto", *flags).code == 0
    assert f1(tmp_path / "c.pcfg") > 0.95
    refused = cli("learn", TRAINING, *flags)
    assert refused.code == 2 and "no trees, base pairs or alignment" in refused.err


def test_flanks_strangers_copies_and_ambiguity_codes(f1):
    random, members = np.random.default_rng(0), texts(TRAINING)[:40]
    members += [members[0][:30] + "nry" + members[0][33:]] * 5
    rough = [
        bases(random, random.integers(31)) + m + bases(random, random.integers(31)) for m in members
    ]
    with pytest.warns(syntagma.InputWarning, match="look unrelated.*'46', '47', '48', '49'"):
        grammar = syntagma.learn(rna(rough + [bases(random, 100) for _ in range(4)]))
    assert f1(grammar) > 0.85


def test_a_family_with_no_structure_is_a_plain_profile():
    random = np.random.default_rng(0)
    ancestor = np.array(list(bases(random, 60)))
    members = [
        np.where(random.random(60) < 0.3, list(bases(random, 60)), ancestor) for _ in range(30)
    ]
    with pytest.warns(syntagma.InputWarning, match="plain profile"):
        grammar = syntagma.learn(rna(map("".join, members)))
    assert set(grammar.extras["family"]["structure"]) == {"."}


def test_unrelated_sequences_are_no_family():
    random = np.random.default_rng(0)
    corpus = rna([bases(random, 50) for _ in range(30)])
    assert choose_kind(corpus).kind == "rules"
    with warnings.catch_warnings(record=True, action="always") as caught:
        syntagma.learn(corpus, kind="family", effort=1)
    assert any("Markov chain" in str(warning.message) for warning in caught)


def test_released_settings_and_terminators_keep_the_search():
    assert choose_kind(read_corpus(TRAINING)).kind == "family"
    assert choose_kind(read_corpus(TRAINING), effort=4).kind == "rules"
    assert choose_kind(read_corpus(RESOURCES / "data/ecocyc/ecocyc.p45.pos.fa")).kind == "rules"


@pytest.mark.parametrize("count", [1, 2, 130])
@pytest.mark.filterwarnings("ignore::syntagma.InputWarning")
def test_few_or_many_sequences(count):
    members = (texts(TRAINING) + texts(TEST)) * 2
    learned = learn_family(rna(text[:35] for text in members[:count]), effort=1)
    assert len(learned.fit.bits) == count and 25 < learned.fit.alignment.size < 50


def test_threads_do_not_matter():
    found = []
    for threads in (1, 3):
        set_threads(threads)
        found.append(learn_family(read_corpus(TRAINING).take(range(15)), effort=2).grammar)
    assert found[0].productions == found[1].productions


@pytest.mark.parametrize(
    "text, message",
    [("the cat sat\n", "RNA or DNA"), (">a\n" + "acgu" * 300, "record 'a' has 1,200")],
)
def test_what_is_refused(cli, tmp_path, text, message):
    (tmp_path / "in").write_text(text)
    done = cli("learn", tmp_path / "in", "--kind", "family", "-o", tmp_path / "g.pcfg")
    assert done.code == 2 and message in done.err and not (tmp_path / "g.pcfg").exists()


def test_a_scan_finds_members_on_both_strands(model, cli, tmp_path):
    random, genome, planted = np.random.default_rng(0), "", []
    for number, text in enumerate(texts(TEST)[:20]):
        genome += bases(random, 2000)
        planted.append((len(genome), "+-"[number % 2]))
        genome += text[::-1].translate(str.maketrans("acgu", "ugca")) if number % 2 else text
    (tmp_path / "g.fa.gz").write_bytes(gzip.compress(f">c\n{genome.replace('u', 't')}\n".encode()))
    hits = [line.split() for line in cli("scan", model, tmp_path / "g.fa.gz").out.splitlines()]
    found = [
        any(abs(int(h[1]) - start) < 6 and h[5] == sign for h in hits) for start, sign in planted
    ]
    assert sum(found) >= 16 and len(hits) <= sum(found) + 2


def structures(size):
    if size == 0:
        yield ""
        return
    yield from ("." + rest for rest in structures(size - 1))
    for inner in range(3, size - 1):
        for within in structures(inner):
            yield from (f"({within}){rest}" for rest in structures(size - inner - 2))


@pytest.mark.parametrize("seed", range(5))
def test_the_best_helices_are_the_best_of_all(seed):
    scores = np.random.default_rng(seed).normal(size=(13, 13))

    def total(partners):
        pairs = {(i, j) for i, j in enumerate(partners.tolist()) if j > i}
        return sum(scores[i, j] - 0.7 * ((i - 1, j + 1) not in pairs) for i, j in pairs)

    best = max(total(partners_in(structure)) for structure in structures(13))
    assert total(best_helices(scores, 0.7)) == pytest.approx(best)


def mutants(random, count):
    ancestor = np.array(list(bases(random, 60)))
    changed = (
        np.where(random.random(60) < 0.2, list(bases(random, 60)), ancestor) for _ in range(count)
    )
    return list(map("".join, changed))


def warnings_of(sequences):
    with warnings.catch_warnings(record=True, action="always") as caught:
        syntagma.learn(sequences, kind="family", effort=1)
    return " ".join(str(warning.message) for warning in caught)


def test_two_families_or_strands_get_a_warning():
    random = np.random.default_rng(0)
    one, other = mutants(random, 24), mutants(random, 12)
    flipped = [text[::-1].translate(str.maketrans("acgu", "ugca")) for text in one[14:]]
    assert "resemble each other" in warnings_of(one[:12] + other)
    assert "reverse complements" in warnings_of(one[:14] + flipped)
    assert warnings_of(texts(TRAINING)[:30]) == ""


def test_copies_show_no_covariation(cli, tmp_path):
    (tmp_path / "same.fa").write_text("".join(f">{k}\nGGGGCCAUAAAAUGGCCCC\n" for k in range(12)))
    done = cli("learn", tmp_path / "same.fa", "--kind", "family", "-o", tmp_path / "g.pcfg")
    assert "of which 0 covary" in done.err and "GGGGCCAUAAAAUGGCCCC" in done.err


def test_a_member_in_long_flanks(model, cli, tmp_path):
    random, member = np.random.default_rng(0), texts(TEST)[1]
    (tmp_path / "long.fa").write_text(f">x\n{bases(random, 1500)}{member}{bases(random, 500)}\n")
    _, start, end, bits = cli("score", "--local", model, tmp_path / "long.fa").out.split()[4:]
    assert (
        abs(int(start) - 1500) < 5 and abs(int(end) - 1500 - len(member)) < 5 and float(bits) > 20
    )
    aligned = cli("parse", model, tmp_path / "long.fa", "--stockholm", "--local")
    assert f"x/{int(start) + 1}-{end} " in aligned.out and not aligned.err


def test_unknown_bases_beside_a_gene_do_not_hide_it(model, cli, tmp_path):
    random, member = np.random.default_rng(0), texts(TEST)[1]
    left, right = bases(random, 900), bases(random, 900)
    (tmp_path / "g.fa").write_text(
        f">a\n{left}{member}{right}\n>b\n{left}{member}{'n' * 50}{right}\n"
    )
    plain, masked = (
        line.split() for line in cli("scan", model, tmp_path / "g.fa").out.splitlines()
    )
    assert plain[1] == masked[1] and float(masked[4]) > float(plain[4]) - 3


def test_training_a_family_without_smoothing_is_questioned(model):
    with pytest.warns(syntagma.InputWarning, match="no pseudocount"):
        syntagma.train(load_grammar(model), texts(TEST)[:2], iterations=1)
