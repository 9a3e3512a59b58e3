import re
import tomllib
from types import SimpleNamespace

import pytest
import yaml
from packaging.requirements import Requirement

from syntagma.base.bundle import ROOT
from syntagma.base.errors import InputError, InputWarning
from syntagma.experiments.layout import folder_name
from syntagma.experiments.manual import MANUAL, current_manual
from syntagma.experiments.plan import WorkflowPlan
from syntagma.experiments.variant import Experiment

TRAIN = {"method": "train", "grammar": "anbn", "corpus": "c.txt"}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "c.txt").write_text("a b\n")
    return tmp_path


def experiment(plan, name="x"):
    return Experiment.restore(plan.experiment(SimpleNamespace(experiment=name)))


def plan_of(**settings):
    return WorkflowPlan({"experiments": {"x": TRAIN | settings}})


def test_a_users_experiments_replace_the_bundled_ones():
    assert plan_of().final_grammars() == ["results/x/grammar.pcfg"]
    assert len(WorkflowPlan({"seed": 3}).sections()) >= 5


def test_the_papers_config_is_valid():
    assert (
        len(WorkflowPlan(yaml.safe_load((ROOT / "config" / "paper.yaml").read_text())).sections())
        >= 20
    )


@pytest.mark.parametrize("method", ["segment", "learn", "adios", "evolve", "adios-timing"])
def test_a_teacher_alone_is_enough_to_plan_resources(method):
    plan = WorkflowPlan({"experiments": {"x": {"method": method, "teacher": "ta1"}}})
    wildcards = SimpleNamespace(experiment="x", variant="default")
    assert plan.memory(wildcards, 2) == 2 * plan.memory(wildcards, 1) >= 2000


def test_variants_and_sweeps():
    plan = plan_of(
        sweep={"pseudocount": ["1e-3", 1]},
        variants={"a": None, "b": {"iterations": 2, "sweep": {"folds": [3]}}},
    )
    variants = experiment(plan).variants
    assert [(v.name, v["pseudocount"], v["iterations"], v["folds"]) for v in variants] == [
        ("a, pseudocount=1e-3", 0.001, None, 5),
        ("a, pseudocount=1", 1, None, 5),
        ("b, folds=3", 0.1, 2, 3),
    ]
    assert len(plan.records(SimpleNamespace(experiment="x"))) == 1


def test_named_corpora_and_only():
    config = {
        "corpora": {"toy": {"teacher": "anbn", "sentences": 9, "trials": 2}},
        "experiments": {name: TRAIN | {"corpus": "toy", "trials": 3} for name in ("x", "xy", "z")},
    }
    plan = WorkflowPlan(config | {"only": "x*"})
    (variant,) = experiment(plan).variants
    assert (variant["corpus"], variant["sentences"], variant["trials"]) == (None, 9, 3)
    assert len(plan.sections()) == 2


def test_a_sample_sheet(folder):
    (folder / "data").mkdir()
    (folder / "data" / "d.txt").write_text("a b\n")
    sheet = "Sample;Corpus;iterations;spaces;lab\r\n01;c.txt;3;FALSE;ours\r\nNA;d.txt;;;\r\n"
    (folder / "data" / "sheet.csv").write_text(sheet, "utf-16", newline="")
    with pytest.warns(InputWarning, match="'lab' is not a setting"):
        plan = plan_of(samples="data/sheet.csv")
    first, second = (experiment(plan, name).variants[0] for name in ("x-01", "x-NA"))
    assert (first["iterations"], first["spaces"], first["corpus"]) == (3, False, "c.txt")
    assert (second["iterations"], second["corpus"]) == (None, "data/d.txt")


def test_folders_are_safe_and_distinct():
    names = ["../up", "up", "a/b", "a:b", "$(x)", "{x}", "_work", "summary.tsv", "", "x" * 300]
    folders = [folder_name(name) for name in names]
    assert len(set(folders)) == len(names)
    assert all(re.fullmatch(r"[a-z][\w.-]{0,70}", name) for name in folders)
    assert folder_name("mes données 2") == "mes données 2"


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"method": "adois"}, "unknown method 'adois'. Did you mean 'adios'"),
        ({"pseudocout": 1}, "Did you mean 'pseudocount'"),
        ({"varaints": {}}, "Did you mean 'variants'"),
        ({"pseudocount": -1}, "pseudocount must be at least 0, not -1"),
        ({"iterations": "many"}, "iterations must be a whole number"),
        ({"tokens": "word"}, "Did you mean 'words'"),
        ({"folds": 1}, "folds cannot be 1"),
        ({"grammar": None}, "'grammar' is missing"),
        ({"grammar": "anbm"}, "Did you mean 'anbn'"),
        ({"corpus": "c.text"}, "corpus: c.text: no such file. Did you mean 'c.txt'"),
        ({"corpus": "dataset:atsi/x"}, "no data set 'atsi'. Did you mean 'atis'"),
        ({"corpus": "dataset:atis/atis.trian.txt"}, "Did you mean 'atis.train.txt'"),
        ({"teacher": "anbn"}, "either 'corpus'"),
        ({"sweep": {"folds": 3}}, "must be a list"),
        ({"sweep": {"folds": [3, 3]}}, "occurs twice"),
        ({"variants": {"v": {"fold": 3}}}, "variant 'v'.*Did you mean 'folds'"),
    ],
)
def test_a_bad_experiment_is_refused(settings, message):
    with pytest.raises(InputError, match=f"experiment 'x'.*{message}"):
        plan_of(**settings)


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"experimnts": {}}, "Did you mean 'experiments'"),
        ({"experiments": None}, "needs at least 1"),
        ({"experiments": ["x"]}, "must be a mapping"),
        ({"limits": {"lenght": 5}}, "Did you mean 'length'"),
        ({"experiments": {"mine": TRAIN}, "only": "mnie"}, "Did you mean 'mine'"),
    ],
)
def test_a_bad_top_level_is_refused(config, message):
    with pytest.raises(InputError, match=message):
        WorkflowPlan(config)


def test_requests_grow_with_the_input_and_the_attempt(folder):
    job = SimpleNamespace(experiment="x", variant="default", step="fit_grammar", job="all")
    plan = plan_of()
    small = plan.memory(job, 1), plan.runtime(job, 1)
    assert (plan.memory(job, 2), plan.runtime(job, 2)) == (2 * small[0], 2 * small[1])
    (folder / "c.txt").write_text("a b\n" * 1_000_000)
    assert plan.memory(job, 1) > 2 * small[0]
    assert plan.runtime(job, 1) > 2 * small[1]


def test_the_manual_is_up_to_date():
    assert MANUAL.read_text() == current_manual(), "run `make manual`"


def test_the_conda_environment_pins_what_pyproject_asks_for():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    *conda, pip = yaml.safe_load((ROOT / "envs" / "syntagma.yaml").read_text())["dependencies"]
    pins = dict(re.split("=+", entry) for entry in [*conda, *pip["pip"]] if entry != "pip")
    wanted = {
        r.name: r.specifier for r in map(Requirement, project["dependencies"]) if not r.marker
    }
    pins["snakemake"] = pins.pop("snakemake-minimal")
    assert pins.keys() - {"python", "blast", "pygments"} == wanted.keys()
    assert all(pins[name] in specifier for name, specifier in wanted.items())


def test_variants_with_one_title_stay_apart():
    titles = {"a": "Same", "b": "Same", "c": "d", "e": "Own"}
    variants = {name: {"title": title} for name, title in titles.items()} | {"d": {}}
    planned = experiment(plan_of(variants=variants))
    shown = [planned.title(variant) for variant in planned.variants]
    assert shown == ["Same (a)", "Same (b)", "d (c)", "Own", "d"]
