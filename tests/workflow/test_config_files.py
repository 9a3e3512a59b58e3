"""Configs and sample sheets as people write and save them."""

import json
import os
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest
from snakemake_runs import jobs, run
from whole_runs import run_targets

from syntagma.base.errors import InputError, InputWarning
from syntagma.cli.run import snakemake_arguments
from syntagma.experiments.config_file import as_written, shown_name
from syntagma.experiments.plan import WorkflowPlan
from syntagma.experiments.variant import Experiment

ADIOS = "{method: adios, corpus: plain.txt}"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copytree(Path(__file__).with_name("configs"), tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    (tmp_path / "home").mkdir()
    return tmp_path


def plan_of(*files, **overrides):
    return WorkflowPlan(as_written({}, files, overrides))


def written(text, encoding="utf-8"):
    Path("mine.yaml").write_text(text, encoding)
    return "mine.yaml"


def experiments(plan):
    folders = (SimpleNamespace(experiment=Path(path).stem) for path in plan.sections())
    return [Experiment.restore(plan.experiment(folder)) for folder in folders]


def test_the_config_of_the_first_release_still_opens():
    assert len(plan_of("released-0.1.yaml").final_grammars()) == 6


def test_a_tilde_is_the_home_folder_in_every_path(folder):
    assert plan_of("tilde.yaml").final_grammars() == [f"{folder}/home/study/e/grammar.pcfg"]
    for name in ("home/own.txt", "~draft.txt"):
        shutil.copy("plain.txt", name)
    (folder / "home" / "s.csv").write_text("sample,corpus\na,~/own.txt\nb,own.txt\nc,~draft.txt\n")
    plan = plan_of(written("experiments: {e: {method: adios, samples: ~/s.csv}}"))
    paths = [each.variants[0].path("corpus") for each in experiments(plan)]
    assert paths == [folder / "home" / "own.txt"] * 2 + [Path("~draft.txt")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (None, "repeated-name.yaml, lines 2 and 5: 'mine' is given twice"),
        ("experiments:\n  e:\n    eta: 1\n    'eta': 1\n", "lines 3 and 4: 'eta' is given twice"),
        ('{"seed": 1,\n"seed": 2}', "lines 1 and 2: 'seed'"),
        ("experiments:\n\te: {}\n", "line 2: this is not YAML"),
        ("experiments:\n  e:\n    question: Why: not\n", "line 3: this is not YAML"),
        ("- a\n", "has no keys"),
    ],
)
def test_a_config_that_would_lose_something_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        plan_of(written(text) if text else "repeated-name.yaml")


def test_an_anchor_may_be_merged_and_overridden():
    text = (
        "experiments:\n  a: &a {method: adios, corpus: plain.txt, eta: .5}\n  b: {<<: *a, eta: 1}"
    )
    assert [each.variants[0]["eta"] for each in experiments(plan_of(written(text)))] == [0.5, 1]


def test_no_name_is_retyped():
    names = ["007", "7", "no", "1.10", "1.1", "null", "2024-01-01", "12:30", "1e3"]
    lines = "".join(f"  {name}: {ADIOS}\n" for name in names)
    assert [each.name for each in experiments(plan_of(written(f"experiments:\n{lines}")))] == names
    assert [each.name for each in experiments(plan_of("mine.yaml", only=7))] == ["007", "7"]
    for name in ("010", "off"):
        shutil.copy("plain.txt", name)
    text = """
        results: 2024
        only: [no]
        corpora: {1.10: 010}
        experiments:
          no:
            method: adios
            question: 1984
            corpus: 1.10
            variants:
              yes: {title: 007}
              01: {sweep: {corpus: [off], eta: [0.50], recursion: [on]}}
            published: {yes: {f1: 0.5}}
    """
    plan = plan_of(written(text))
    (only,) = experiments(plan)
    assert (plan.layout.results, only.question, only.titles) == ("2024", "1984", {"yes": "007"})
    assert only.published == {"yes": {"f1": 0.5}}
    assert [(v.name, v["corpus"], v["recursion"]) for v in only.variants] == [
        ("yes", "010", False),
        ("01, corpus=off, eta=0.5, recursion=True", "off", True),
    ]


def test_json_and_several_files_are_merged_under_the_command_line():
    config = {"seed": 1, "experiments": {"é 🧬": {"method": "adios", "corpus": "plain.txt"}}}
    Path("first.json").write_text(json.dumps(config, indent="\t"))
    plan = plan_of("first.json", written("experiments: {é 🧬: {window: 5}}"), seed=2)
    ((variant,),) = (each.variants for each in experiments(plan))
    assert (variant["corpus"], variant["window"], variant.seed) == ("plain.txt", 5, 2)


def test_a_windows_config_runs(folder):
    shutil.copy("ansi.yaml", "mine.yaml")
    log = run(folder, "-n")
    assert jobs(log)["adios_learners"] == 1
    assert log.count("read as Windows-1252") == 1


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "cp1252"])
def test_a_config_is_decoded_like_any_input(folder, encoding, recwarn):
    written(f"experiments:\r\n  résumé: {ADIOS}\r\n", encoding)
    (argument,) = snakemake_arguments(["--configfile=mine.yaml"])
    readable = Path(argument.partition("=")[2])
    assert "résumé" in readable.read_bytes().decode()
    assert Path(shown_name(readable)).samefile("mine.yaml")


def test_only_configs_and_profiles_are_looked_for():
    given = ["--configfile", "tilde.yaml", "paper.yaml", "--profile", "slurm", "cluster", "-n"]
    found = list(snakemake_arguments(given))
    assert [new != old for new, old in zip(found, given)] == [0, 0, 1, 0, 1, 0, 0]
    assert Path(found[2]).is_file() and Path(found[4]).is_dir()


@pytest.mark.parametrize(("config", "eta"), [("comma-sheet.yaml", 0.8), ("xlsx.yaml", 0.8)])
def test_a_sheet_from_a_spreadsheet(config, eta):
    first = experiments(plan_of(config))[0].variants[0]
    assert (first["corpus"], first["eta"]) == ("plain.txt", eta)


def test_a_sheet_with_a_title_and_a_decimal_comma():
    Path("s.csv").write_text("My samples;;;\nsample;corpus;eta;lab\n01;plain.txt;0,65;1,5\n")
    with pytest.warns(InputWarning, match="'lab' is not a setting"):
        (only,) = experiments(plan_of(written("experiments: {e: {method: adios, samples: s.csv}}")))
    assert (only.name, only.variants[0]["eta"]) == ("e-01", 0.65)


def test_any_file_name_works_and_a_change_to_it_is_noticed(folder):
    names = ["run{1}.txt", "{experiment}.txt", "a<b>c.txt", "-x *?[1] $y;'\".txt", "_work"]
    for name in names:
        shutil.copy("plain.txt", name)
    variants = {str(number): {"corpus": name} for number, name in enumerate(names)}
    config = {"experiments": {"e": {"method": "search-path", "variants": variants}}}
    assert run_targets(config, folder).count("run_study") == len(names)
    os.utime(names[0], ns=(0, 0))
    assert run_targets(config, folder).count("run_study") == 1
    assert len(plan_of("braces.yaml").sections()) == 1


def test_a_column_of_prose_is_read_and_the_test_file_like_it(run_experiment, folder):
    (folder / "t.csv").write_text("body,other\nThe cat sat. A dog ran.,x\nA cat ran.,y\n")
    (folder / "test.txt").write_text("A dog ran.\n")
    files = {"corpus": "t.csv", "test": "test.txt"}
    run = run_experiment(method="adios", column="body", prose=True, **files)
    assert "3 sequences, 12 tokens (words)" in run.report
    assert run.metric("coverage") == 1


def test_a_file_named_on_a_mac_is_found():
    shutil.copy("plain.txt", name := "cafe\u0301.txt")
    (only,) = experiments(plan_of(written(f"experiments: {{e: {{corpus: {name}}}}}")))
    assert only.variants[0].path("corpus").is_file()
