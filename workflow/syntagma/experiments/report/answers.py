"""Each experiment's result in a sentence, made from its metrics."""

import math
from collections.abc import Callable, Mapping

from syntagma.experiments.report.wording import HEURISTICS
from syntagma.experiments.stages.findings import Findings
from syntagma.experiments.variant import Experiment, Variant

Measured = Mapping[str, Mapping[str, float]]  # By metric, then by label. Most labels are "".
_MOST_LISTED = 4
_WRITTEN_STAGE = "alpha=0.5"  # Of MEX's segmentations, the one that is written out.
_RANKED_BY = (
    "accuracy",
    "labelled_pooled_f1",
    "f1",
    "coverage",
    "auc",
    "boundary_f1",
    "top_ten",
    "ungrammatical_rejected",
)
_LEAST_AUC_CHANGE = 0.002


def answers(experiment: Experiment, by_variant: Mapping[str, Findings]) -> list[tuple[str, str]]:
    """A sentence for each variant under its title or, of many, for the highest and the lowest."""
    measured = {name: _by_metric(findings) for name, findings in by_variant.items()}
    chosen = [(experiment.title(variant), variant) for variant in experiment.variants]
    if len(chosen) == 1:
        chosen = [("", experiment.variants[0])]
    elif len(chosen) > _MOST_LISTED:
        chosen = _extremes(chosen, measured)
    return [(title, ANSWERS[v.method](v, measured[v.name])) for title, v in chosen]


def _by_metric(findings: Findings) -> Measured:
    measured: dict[str, dict[str, float]] = {}
    for label, metric, value in findings.metrics:
        measured.setdefault(metric, {})[label] = value
    return measured


def _extremes(
    titled: list[tuple[str, Variant]], measured: Mapping[str, Measured]
) -> list[tuple[str, Variant]]:
    """By the first of the main metrics that tells the variants apart."""
    everywhere = set.intersection(*map(set, measured.values()))
    recalls = [name for name in everywhere if name.startswith("recall_at_")]
    recalls.sort(key=lambda name: -int(name.removeprefix("recall_at_")))
    for metric in (name for name in (*_RANKED_BY, *recalls) if name in everywhere):
        values = [_headline(measured[variant.name][metric]) for _, variant in titled]
        if known := [value for value in values if not math.isnan(value)]:
            best, worst = (titled[values.index(end(known))] for end in (max, min))
            if best is not worst:
                ends = {f"The best of {len(titled)}": best, "The worst": worst}
                return [(f"{place}, {title}", v) for place, (title, v) in ends.items()]
    title, first = titled[0]
    return [(f"The first of {len(titled)}, {title}", first)]


def _headline(by_label: Mapping[str, float]) -> float:
    """Of a metric's values, the one that a variant's sentence is about, or else the highest."""
    for label, value in by_label.items():
        if label in ("", _WRITTEN_STAGE) or label.partition(" ")[0] == "after":
            return value
    return max(by_label.values())


def _plain(measured: Measured) -> dict[str, float]:
    return {metric: values[""] for metric, values in measured.items() if "" in values}


def _share(value: float) -> str:
    """Never 100% for less than all, nor 0% for more than none."""
    if 0.995 <= value < 1:
        return "over 99%"
    return "under 1%" if 0 < value <= 0.005 else f"{value:.0%}"


def _count(number: float, noun: str) -> str:
    return f"{number:,.0f} {noun}{'' if round(number) == 1 else 's'}"


def _learner(variant: Variant, measured: Measured) -> str:
    if "before" in measured.get("f1", ()):
        return _known(measured)
    m = _plain(measured)
    if "success" in m:
        runs = variant["trials"]
        return (
            f"{m['success'] * runs:.0f} of {_count(runs, 'run')} found exactly the teacher's "
            f"language, up to {m['length_checked']:.0f} tokens (F1 {m['f1']:.2f})."
        )
    if "positions" in m or "hairpin_f1" in m:
        return _rna(m)
    if "right_branching_f1" in m:
        return _brackets(m, "", "held-out")
    if "training_f1" in m:
        return _brackets(m, "training_", "training")
    if "f1" in m:
        novel = m.get("novel_precision", m["precision"])
        aside = "" if _share(novel) == _share(m["precision"]) else f" ({_share(novel)} of new ones)"
        aside = " (it generates no new ones)" if math.isnan(novel) else aside
        return (
            f"The grammar accepts {_share(m['recall'])} of the test sentences, and "
            f"{_share(m['precision'])} of those that it generates are right{aside}: "
            f"F1 {m['f1']:.2f}."
        )
    if "word_classes" in m and "trigram_bits" in m:
        return (
            f"With {m['word_classes']:.0f} word classes and their phrases, held-out text costs "
            f"{m['grammar_bits']:.2f} bits a token; word frequencies alone give "
            f"{m['unigram_bits']:.2f}, and a trigram model {m['trigram_bits']:.2f}."
        )
    rules = _count(m["rules"], "rule")
    if variant.settings.get("learners", 1) > 1:
        size = f"The cohort has a mean of {rules} a learner"
    elif "coverage_sd" in m:
        size = f"On average, a fold's grammar has {rules}"
    else:
        size = f"The grammar has {rules}"
    if "coverage" not in m:
        return f"{size}. Nothing was held out to test it on."
    cost = f", at {m['bits_per_token']:.2f} bits a token" if "bits_per_token" in m else ""
    area = f"; its AUC against negatives is {m['auc']:.3f}" if "auc" in m else ""
    accepted = f"{_share(m['coverage'])} of held-out sequences"
    if "closed_coverage" in m:
        accepted += f" ({_share(m['closed_coverage'])} without its back-off rules)"
    return f"{size} and accepts {accepted}{cost}{area}."


def _rna(m: Mapping[str, float]) -> str:
    parts = []
    if "positions" in m:
        pairs = _count(m["base_pairs"], "base pair")
        parts.append(f"The family has {_count(m['positions'], 'position')} and {pairs}.")
    if "hairpin_f1" in m:
        parts.append(f"The base pairs of held-out sequences are found with an F1 of {m['f1']:.2f}.")
    if "bits_per_base" in m:
        parts.append(
            f"Held-out sequences cost {m['bits_per_base']:.2f} bits a base; random ones, 2."
        )
    return " ".join(parts)


def _brackets(m: Mapping[str, float], prefix: str, part: str) -> str:
    side = max(("left", "right"), key=lambda side: m[f"{prefix}{side}_branching_f1"])
    return (
        f"On {part} sentences, the grammar's brackets match the treebank's with an F1 of "
        f"{m[f'{prefix}f1']:.2f}; always branching {side} gives "
        f"{m[f'{prefix}{side}_branching_f1']:.2f}."
    )


def _known(measured: Measured) -> str:
    if labelled := measured.get("labelled_pooled_f1"):
        return (
            f"Held-out trees are found with a labelled F1 of {labelled['after']:.3f}; the plain "
            f"treebank grammar has {labelled['before']:.3f}."
        )
    (_, before), (_, after), *others = measured["f1"].items()
    rivals = ", ".join(f"{HEURISTICS[label.split()[1]]}: {f1:.3f}" for label, f1 in others)
    return (
        f"Held-out structures are found with an F1 of {before:.3f} before refinement, and "
        f"{after:.3f} after{f' ({rivals})' if others else ''}."
    )


def _refine(variant: Variant, measured: Measured) -> str:
    if "f1" in measured:
        return _known(measured)
    if "auc" not in measured:
        size = _count(measured["nonterminals"][""], "nonterminal")
        return f"The refined grammar has {size}. Nothing was held out to test it on."
    before, after, *others = measured["auc"].values()
    if abs(after - before) < _LEAST_AUC_CHANGE:
        change = f"leaves the held-out AUC about the same: {before:.3f} before, {after:.3f} after"
    else:
        verb = "raises" if after > before else "lowers"
        change = f"{verb} the held-out AUC from {before:.3f} to {after:.3f}"
    first, *rest = (HEURISTICS.get(name, name) for name in variant["heuristics"])
    if not others:
        return f"Refinement {change}."
    rivals = ", ".join(f"{name}: {area:.3f}" for name, area in zip(rest, others))
    return f"Refinement by {first} {change} ({rivals})."


def _repair(variant: Variant, measured: Measured) -> str:
    m = _plain(measured)
    if not m["failed_sentences"]:
        return "Every sentence parses, so there is nothing to repair."
    failed = f"{_count(m['failed_sentences'], 'sentence')} had no parse"
    if "productions_added" not in m:
        return f"{failed}, and {m.get('hypotheses', 0):,.0f} hypotheses were ranked."
    added = f"{failed}, and repair added {_count(m['productions_added'], 'production')}"
    if "productions_deleted" in m:
        back, deleted = m["productions_restored"], m["productions_deleted"]
        added += f", which bring back {back:.0f} of the {deleted:.0f} deleted"
    if "coverage" not in measured:
        return f"{added}."
    before, after = map(_share, measured["coverage"].values())
    return f"{added}; held-out coverage goes from {before} to {after}."


def _scan(variant: Variant, measured: Measured) -> str:
    m, calls = _plain(measured), max(variant["calls"])
    hits = f"The genome has {_count(m['hits'], 'hit')}, and chance gives {m['hits_by_chance']:,.1f}"
    if not (recall := measured.get(f"recall_at_{calls}")):
        return f"{hits}."
    peers = "".join(f" ({tool}: {_share(share)})" for tool, share in recall.items() if tool)
    return f"{hits}; the best {calls:,} calls find {_share(recall[''])} of the known sites{peers}."


def _segment(variant: Variant, measured: Measured) -> str:
    label = "" if variant["procedure"] == "bigram" else _WRITTEN_STAGE
    if "boundary_f1" in measured:
        spaces, words = measured["boundary_f1"][label], measured["token_f1"][label]
        return f"The spaces are found with an F1 of {spaces:.2f}, and whole words with {words:.2f}."
    bits = measured["entropy"]
    return f"The words found cost {bits[label]:.2f} bits a letter, against {bits['letters']:.2f}."


def _classify(variant: Variant, measured: Measured) -> str:
    listed = ", ".join(f"{_share(share)} ({name})" for name, share in measured["accuracy"].items())
    return f"Held-out sequences that get the right class: {listed}."


def _probe(variant: Variant, measured: Measured) -> str:
    m = _plain(measured)
    return (
        f"Learners accept {_share(m['grammatical_accepted'])} of the grammatical sentences, and "
        f"reject {_share(m['ungrammatical_rejected'])} of the others."
    )


def _perplexity(variant: Variant, measured: Measured) -> str:
    model, value = min(measured["perplexity"].items(), key=lambda pair: pair[1])
    return f"The model '{model}' predicts the test text best, with a perplexity of {value:,.1f}."


def _spectra(variant: Variant, measured: Measured) -> str:
    ranked = sorted(measured["collocations"].items(), key=lambda pair: pair[1])
    low, high = (f"{_share(share)} in {text}" for text, share in (ranked[0], ranked[-1]))
    return f"The share of patterns that are plain runs of words goes from {low} to {high}."


def _search_path(variant: Variant, measured: Measured) -> str:
    counts = list(measured["paths"].items())
    first, last = (f"'{prefix}' {_count(n, 'time')}" for prefix, n in (counts[0], counts[-1]))
    return f"The corpus has {first}, and {last}."


def _repair_study(variant: Variant, measured: Measured) -> str:
    share = _share(measured["top_ten"][""])
    return f"{share.capitalize()} of the deleted productions come back in the top ten."


def _from(template: str) -> Callable[[Variant, Measured], str]:
    return lambda variant, measured: template.format(**_plain(measured))


ANSWERS: dict[str, Callable[[Variant, Measured], str]] = {
    **dict.fromkeys(("learn", "adios", "evolve", "train", "inside-outside"), _learner),
    "refine": _refine,
    "repair": _repair,
    "scan": _scan,
    "classify": _classify,
    "segment": _segment,
    "adios-probe": _probe,
    "adios-timing": _from(
        "Learners found up to {patterns:,.0f} patterns; the figure has the times."
    ),
    "frames": _from("Frame {best_frame:.0f} compresses best, by {gap:.4f} over the next."),
    "motifs": _from("{significant:,.0f} of {motifs:,.0f} motifs are significant."),
    "perplexity": _perplexity,
    "search-path": _search_path,
    "judge": _from("The grammatical sentence is chosen {accuracy:.1%} of the time."),
    "spectra": _spectra,
    "repair-study": _repair_study,
}
