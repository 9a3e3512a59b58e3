"""Each method's chain of rules: the jobs that a variant needs, decided from its settings alone."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from syntagma.base.errors import InputError
from syntagma.corpus import Corpus
from syntagma.experiments.units import ALL, WorkUnit, fold_names, heuristic_runs
from syntagma.experiments.variant import Variant
from syntagma.induce import EFFORT
from syntagma.induce.kinds import LEARNERS_AN_EFFORT, check_beside_structures, choose_kind

RANDOM_BATCH = 20  # runs of refine's `random` heuristic in one job
SITE_FOLDS = 5
SEARCH_SETTINGS = ("effort", "start", "from", "open", "referee")


class RuleJob(NamedTuple):
    rule: str
    name: str
    units: list[WorkUnit]
    suffix: str = ""  # Of its output, if that is one file and not a folder.

    @property
    def output(self) -> str:
        """Within the variant's work folder."""
        return f"{self.rule}/{self.name}{self.suffix}"


class RuleChain(NamedTuple):
    """`grammars_from` is the rule that gives each split's grammar; the first split's is kept.

    `module` is the one under `syntagma.experiments` that does the training. With no `scored_by`,
    the one job's findings are final.
    """

    module: str
    jobs: list[RuleJob]
    scored_by: str | None
    grammars_from: str | None = None
    plotted_by: str = "plot"

    def grammars(self) -> dict[str, tuple[RuleJob, str]]:
        """By split, the job that writes its grammar, and the file's place within the output."""
        found: dict[str, tuple[RuleJob, str]] = {}
        for job in self.jobs:
            for unit in job.units if job.rule == self.grammars_from else ():
                found.setdefault(unit.split, (job, "" if job.suffix else f"/{unit.name}.pcfg"))
        return dict(sorted(found.items(), key=lambda item: item[0] != ALL))


def chain_of(variant: Variant) -> RuleChain:
    """Settings that cannot go together are refused here, before any job starts."""
    return CHAINS[variant.method](variant)


def batches(rule: str, units: Iterable[WorkUnit], size: int, stem: str = "batch") -> list[RuleJob]:
    """Jobs of `size` units. A job of one is named after it."""
    listed = list(units)
    groups = (listed[first : first + size] for first in range(0, len(listed), size))
    return [
        RuleJob(rule, group[0].name if len(group) == 1 else f"{stem}-{number}", group)
        for number, group in enumerate(groups, 1)
    ]


def merges(rule: str, splits: Sequence[str]) -> list[RuleJob]:
    """A job for each split, which writes one grammar from those of the split's units."""
    return [RuleJob(rule, split, [WorkUnit(split)], ".pcfg") for split in splits]


# Methods that learn a grammar, evaluated on folds, a test file or a teacher's trials


def learner_splits(variant: Variant) -> list[str]:
    if bool(variant["corpus"]) == bool(variant["teacher"]):
        raise InputError("give either 'corpus' (a file) or 'teacher' (a grammar to sample).")
    if variant["teacher"] and variant.settings.get("structures"):
        raise InputError("'structures' are those of a 'corpus'. Give one in place of 'teacher'.")
    if variant["teacher"]:
        return [f"trial-{number}" for number in range(1, variant["trials"] + 1)]
    return [ALL, *fold_names(0 if variant["test"] else variant["folds"])]


def _learner(
    variant: Variant, module: str, rule: str, parts: int = 1, label: str = "", merge: str = ""
) -> RuleChain:
    """`parts` units on each split. Of several, the rule `merge`, if named, makes one grammar."""
    splits = learner_splits(variant)
    units = [
        WorkUnit(split, f"{label}-{part + 1}" if parts > 1 else "", part)
        for split in splits
        for part in range(parts)
    ]
    last = merge if merge and parts > 1 else rule
    jobs = batches(rule, units, variant["batch"]) + (merges(merge, splits) if last != rule else [])
    return RuleChain(f"stages.training.{module}", jobs, "score_held_out", last, "plot_learners")


def _rules(variant: Variant) -> RuleChain:
    effort = variant["effort"] or EFFORT
    return _learner(variant, "search", "search_rules", effort, "search", "keep_shortest")


def _language(variant: Variant) -> RuleChain:
    learners = LEARNERS_AN_EFFORT * (variant["effort"] or EFFORT)
    cohort = _learner(variant, "language", "language_learners", learners, "learner")
    jobs = cohort.jobs + batches("distil_cohort", map(WorkUnit, learner_splits(variant)), 1)
    return cohort._replace(jobs=jobs, grammars_from="distil_cohort")


def _known(variant: Variant, module: str, rule: str) -> RuleChain:
    return _learner(variant, module, rule)._replace(scored_by="score_structures")


# All have the same splits and the same `plotted_by`, since the targets are fixed before the choice.
KIND_CHAINS: dict[str, Callable[[Variant], RuleChain]] = {
    "rules": _rules,
    "family": lambda variant: _learner(variant, "family", "align_family"),
    "language": _language,
    "treebank": lambda variant: _known(variant, "treebank", "refine_treebank"),
    "folding": lambda variant: _known(variant, "known", "expand_known"),
}


def settled_kind(variant: Variant) -> str | None:
    """The kind of a `learn` variant; None if the checkpoint `choose_kind` must look at the data."""
    given = {name: variant[name] for name in SEARCH_SETTINGS}
    if variant["structures"]:
        check_beside_structures(name for name, value in given.items() if value)
        if variant["kind"] not in (None, "family"):
            raise InputError("'structures' decide the kind of grammar. Drop 'kind'.")
        return variant["kind"]
    if variant["kind"] or any(given.values()):  # Then the sequences have no say.
        return choose_kind(Corpus.from_sentences([]), variant["kind"], **given).kind
    return "rules" if variant["teacher"] else None


def _learn(variant: Variant) -> RuleChain:
    return KIND_CHAINS[settled_kind(variant) or "rules"](variant)


def _adios(variant: Variant) -> RuleChain:
    learners = variant["learners"]
    return _learner(variant, "adios", "adios_learners", learners, "learner", "merge_cohort")


# The other main methods


def _refine(variant: Variant) -> RuleChain:
    if variant["structures"]:
        return _refine_known(variant)
    folds, first, size = fold_names(variant["folds"]), variant["heuristics"][0], variant["batch"]
    groups = {
        f"{fold}.{heuristic}": _refinements(fold, heuristic, variant["random_runs"])
        for heuristic in variant["heuristics"]
        for fold in folds
    } | {ALL: _refinements(ALL, first, 1)}
    if size:
        groups = {"batch": [unit for units in groups.values() for unit in units]}
    # Without a set number of steps, EXPAND fits its own start, on a part of its training set.
    fitted = folds if variant["steps"] is None else [ALL, *folds]
    jobs = batches("fit_em", map(WorkUnit, fitted), size or 1)
    for stem, units in groups.items():
        jobs += batches("expand", units, size or RANDOM_BATCH, stem if size else f"{stem}-batch")
    return RuleChain("stages.training.refine", jobs, "score_refinement", "expand", "plot_roc")


def _refine_known(variant: Variant) -> RuleChain:
    check_beside_structures(name for name in ("negatives", "local") if variant[name])
    runs = heuristic_runs(variant["heuristics"], variant["random_runs"])
    labels = [_run_label(*run) for run in runs]
    units = [WorkUnit(ALL, labels[0])] + [
        WorkUnit(fold, label, part)
        for fold in fold_names(variant["folds"])
        for part, label in enumerate(labels)
    ]
    jobs = batches("expand_known", units, variant["batch"] or 1)
    return RuleChain("stages.training.known", jobs, "score_structures", "expand_known", "plot_roc")


def _refinements(split: str, heuristic: str, random_runs: int) -> list[WorkUnit]:
    runs = heuristic_runs([heuristic], random_runs)
    return [WorkUnit(split, _run_label(*run), list(run)) for run in runs]


def _run_label(heuristic: str, run: int) -> str:
    return f"random-{run + 1}" if heuristic == "random" else heuristic


def _repair(variant: Variant) -> RuleChain:
    if not (variant["corpus"] or variant["delete"]):
        raise InputError("repair needs a 'corpus', or productions to 'delete' from its grammar.")
    splits = [ALL, *fold_names(variant["folds"] if variant["mend"] else 0)]
    jobs = batches("rank_hypotheses", [WorkUnit(ALL)], 1)
    jobs += batches("mend", map(WorkUnit, splits), variant["batch"])
    return RuleChain("stages.training.repair", jobs, "score_coverage", "mend")


def _scan(variant: Variant) -> RuleChain:
    if variant["transtermhp"] and not variant["sites"]:
        raise InputError("'transtermhp' compares the recall of known sites. Add 'sites'.")
    folds = (SITE_FOLDS if variant["training"] else 1) if variant["sites"] else 0
    units = [WorkUnit(split) for split in [ALL, *fold_names(folds)]]
    jobs = batches("scan_genome", units, 1)
    if variant["training"]:
        jobs += batches("refine_for_scan", units, 1)
    if variant["transtermhp"]:
        jobs += batches("run_transterm", [WorkUnit(ALL)], 1)
    source = "refine_for_scan" if variant["training"] else "scan_genome"
    return RuleChain("stages.training.scan", jobs, "score_sites", source)


def _classify(variant: Variant) -> RuleChain:
    units = [WorkUnit(ALL, features, features) for features in dict.fromkeys(variant["features"])]
    return RuleChain("stages.training.classify", batches("classify", units, 1), "score_classes")


def _segment(variant: Variant) -> RuleChain:
    if bool(variant["corpus"]) == bool(variant["teacher"]):
        raise InputError("segment needs either 'corpus' or 'teacher'. Give one of them.")
    if variant["scramble"] and not (variant["teacher"] or variant["spaced"]):
        raise InputError("'scramble' shuffles the true words. Set 'spaced: true'.")
    trials = variant["trials"] if variant["procedure"] == "bigram" else 1
    units = [WorkUnit(ALL, f"seed-{trial + 1}", trial) for trial in range(trials)]
    jobs = batches("segment_text", units, trials)
    return RuleChain("stages.training.segment", jobs, "score_words", "segment_text")


# The papers' special studies


def _study(variant: Variant, parts: Iterable[Any] | None = None, size: int = 1) -> RuleChain:
    module = f"studies.{variant.method.replace('-', '_')}"
    if parts is None:
        return RuleChain(module, batches("run_study", [WorkUnit(ALL)], 1), None)
    units = [WorkUnit(ALL, f"part-{number}", part) for number, part in enumerate(parts, 1)]
    return RuleChain(module, batches("run_study", units, size), "score_study")


CHAINS: dict[str, Callable[[Variant], RuleChain]] = {
    "learn": _learn,
    "adios": _adios,
    "evolve": lambda variant: _learner(variant, "evolve", "evolve"),
    "train": lambda variant: _learner(variant, "em", "fit_grammar"),
    "inside-outside": lambda variant: _learner(variant, "dense", "fit_dense"),
    "refine": _refine,
    "repair": _repair,
    "scan": _scan,
    "classify": _classify,
    "segment": _segment,
    "adios-probe": _study,
    "adios-timing": _study,
    "frames": _study,
    "motifs": _study,
    "perplexity": _study,
    "search-path": _study,
    "judge": lambda variant: _study(variant, sorted(variant["sizes"] or [0])),
    "spectra": lambda variant: _study(variant, variant["texts"]),
    "repair-study": lambda variant: _study(
        variant, range(1, variant["trials"] + 1), variant["batch"]
    ),
}
