"""An RNA family in a config."""

import numpy as np
import pytest

import syntagma
from syntagma.base.bundle import RESOURCES
from syntagma.corpus import Corpus
from syntagma.evaluate.folds import assign_folds


def test_five_folds_give_bits_a_base_and_f1(run_experiment, tmp_path):
    records = (RESOURCES / "data" / "trna" / "tRNA.test.dbn").read_text().splitlines()
    (path := tmp_path / "family.dbn").write_text("\n".join(records[:60]))
    run = run_experiment(corpus=str(path), batch=6, novel=0)
    splits = run.table("splits")
    assert len(splits) == 5 and splits.f1.mean() > 0.6 > splits.hairpin_f1.mean()
    assert 1 < splits.bits_per_base.mean() < 1.9
    assert "align_family" in run.scripts and "related sequences" in run.report
    assert "figures/structure" in run.report and "bits a base" in run.report
    assert "family" in syntagma.load_grammar(run.folder / "grammar.pcfg").extras


def test_near_copies_stay_together_in_a_family_with_a_conserved_run():
    random = np.random.default_rng(0)
    core, *rests = ("".join(random.choice(list("acgu"), size)) for size in [25] + [60] * 10)
    family = Corpus.from_sentences(
        [core + rest + end for rest in rests for end in "ac"], kind="rna"
    )
    with pytest.warns(syntagma.InputWarning, match="share 40 letters"):
        folds = assign_folds(family, 5, seed=0)
    assert (folds[::2] == folds[1::2]).all() and len(set(folds)) == 5
