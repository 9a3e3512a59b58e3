"""Which pictures each method draws, from the tables of all its experiment's variants."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path

import pandas as pd

from syntagma.experiments.layout import folder_name
from syntagma.experiments.variant import DEFAULT, Experiment
from syntagma.figures import adios, evolution, language, refinement, repair, scans
from syntagma.figures.classify import by_class
from syntagma.figures.family import family_picture
from syntagma.figures.frames import compression_by_frame
from syntagma.figures.grammar import grammar_picture
from syntagma.figures.learners import learner_pictures
from syntagma.figures.phrases import language_picture
from syntagma.figures.structures import f1_by_step, structures_picture
from syntagma.figures.style import Picture, canvas
from syntagma.figures.subtypes import subtypes_picture
from syntagma.figures.variants import first_variant
from syntagma.grammar import Grammar, Production, Terminal
from syntagma.induce.language.outline import Outline

Tables = Mapping[str, pd.DataFrame]
Drawing = Callable[[Experiment, Tables], Iterable[Picture]]


def refinement_pictures(experiment: Experiment, tables: Tables) -> Iterator[Picture]:
    if "structures" in tables:
        yield structures_picture(tables["structures"])
    if "known_steps" in tables and tables["known_steps"]["held_out_f1"].notna().any():
        yield f1_by_step(tables["known_steps"])
    if "roc" in tables:
        yield refinement.roc_curves(tables["roc"])
        yield refinement.auc_by_step(tables["auc_by_step"])
    if "steps" in tables and len(tables["steps"].query("move != 'fit' and kept == 'yes'")):
        yield refinement.step_scores(tables["steps"])
    if "parses" in tables and tables["parses"]["structure"].str.contains("(", regex=False).any():
        yield refinement.parse_arcs(tables["parses"])


def pictures_of_learners(experiment: Experiment, tables: Tables) -> Iterator[Picture]:
    """Those that every learner has, and then whichever its method's tables allow."""
    if "splits" in tables:
        sweeps = {v.name: (v.series, v.swept) for v in experiment.variants}
        yield from learner_pictures(tables, sweeps)
    if "structures" in tables:
        yield structures_picture(tables["structures"])
    if "subtypes" in tables:
        yield subtypes_picture(first_variant(tables["subtypes"]))
    if "productions" in tables:
        yield _grammar(first_variant(tables["productions"]))
    if "positions" in tables:
        yield from _families(tables["positions"])
    if "outline" in tables:
        yield _outline(first_variant(tables["outline"]), tables["example_trees"])
    if "search_path" in tables:
        is_main = experiment.variants[0].method == "adios"  # And not only there for comparison.
        yield from (picture._replace(reported=is_main) for picture in _adios(tables))
    if "generations" in tables:
        yield from _evolution(experiment, tables)


def _grammar(rows: pd.DataFrame) -> Picture:
    sides = (
        tuple(part if isinstance(part, str) else Terminal(*part) for part in json.loads(rhs))
        for rhs in rows["rhs"]
    )
    productions = map(Production, rows["lhs"], sides, rows["probability"])
    picture = grammar_picture(Grammar.from_productions(productions))
    return picture._replace(table=picture.table.assign(variant=rows["variant"].iloc[0]))


def _families(positions: pd.DataFrame) -> Iterator[Picture]:
    several = positions["variant"].nunique() > 1
    for variant, rows in positions.groupby("variant", sort=False):
        picture = family_picture(rows)
        yield picture._replace(name=f"structure-{folder_name(variant)}") if several else picture


def _outline(entries: pd.DataFrame, trees: pd.DataFrame) -> Picture:
    variant = entries["variant"].iloc[0]
    picture = language_picture(Outline.from_tables(entries, trees[trees["variant"] == variant]))
    return picture._replace(table=picture.table.assign(variant=variant))


def _adios(tables: Tables) -> Iterator[Picture]:
    if "pattern_tree" in tables:
        yield adios.tree_picture(first_variant(tables["pattern_tree"]))
    yield adios.matrix_picture(first_variant(tables["search_path"]))
    if "recall" in (splits := tables["splits"]):
        measured = splits.dropna(subset=["compression", "recall"])
        if measured["variant"].nunique() > 2:
            yield adios.compression_picture(measured)


def _evolution(experiment: Experiment, tables: Tables) -> Iterator[Picture]:
    sources = {
        variant.name: Path(variant.settings.get("teacher") or variant["corpus"]).stem
        for variant in experiment.variants
        if variant.method == "evolve"
    }
    if "success" in tables["splits"]:
        yield evolution.successes(tables["splits"])
    yield evolution.fitness_over_time(tables["generations"], sources)
    yield evolution.torus(tables["torus"])


def _each(**drawings: Callable[[pd.DataFrame], Picture]) -> Drawing:
    """A picture of each of these tables that is there and has rows."""
    return lambda _, tables: (
        draw(tables[name]) for name, draw in drawings.items() if len(tables.get(name, ()))
    )


def _spectra(experiment: Experiment, tables: Tables) -> Iterator[Picture]:
    yield language.spectrum_picture(tables["spectra"])
    yield language.dendrogram_picture(tables["spectra"])


def _classes(experiment: Experiment, tables: Tables) -> Iterator[Picture]:
    for (variant, column), rows in tables["classes"].groupby(["variant", "column"], sort=False):
        name = column if variant == DEFAULT else f"{variant}-{column}"
        yield by_class(rows, f"classes-{folder_name(name)}")


def _search_paths(experiment: Experiment, tables: Tables) -> Iterator[Picture]:
    for number, (variant, cells) in enumerate(tables["search_path"].groupby("variant", sort=False)):
        picture = adios.matrix_picture(cells)
        if len(experiment.variants) > 1:
            picture.figure.suptitle(variant)
        yield picture._replace(name=f"search_path_{number + 1}")


def _motifs(experiment: Experiment, tables: Tables) -> Iterator[Picture]:
    from syntagma.figures import motif_checks, motifs

    def by_variant(table: str, stem: str) -> Iterator[tuple[pd.DataFrame, str]]:
        groups = tables[table].groupby("variant", sort=False) if table in tables else ()
        for variant, rows in groups:
            yield rows, stem if variant == DEFAULT else f"{stem}-{folder_name(variant)}"

    for counts, name in by_variant("matrices", "logos"):
        figure = canvas(9, motifs.logos_height(counts))
        motifs.logos(counts, figure)
        yield Picture(name, figure, "The best motifs, with their enriched near matches.", counts)
    for rows, name in by_variant("alignments", "alignment"):
        for motif, sites in rows.groupby("motif", sort=False):
            figure = canvas(4.5 + 0.15 * len(motif), motifs.alignment_height(sites))
            motifs.alignment(sites, figure.subplots())
            yield Picture(f"{name}-{motif}", figure, f"The sites of {motif}, aligned.", sites)
    yield from (motif_checks.recovery(*each) for each in by_variant("recovery", "recovery"))
    yield from (motif_checks.enrichment(*each) for each in by_variant("coherence", "enrichment"))
    yield from (motif_checks.profiles(*each) for each in by_variant("profiles", "profiles"))


DRAWINGS: dict[str, Drawing] = {
    **dict.fromkeys(("learn", "adios", "evolve", "train", "inside-outside"), pictures_of_learners),
    "refine": refinement_pictures,
    "repair": _each(
        graph=repair.hypothesis_graph, coverage=repair.coverage, distribution=repair.correct_by_rank
    ),
    "scan": _each(recall=scans.recall_by_calls, hits=scans.hits_by_score),
    "classify": _classes,
    "segment": _each(stages=language.segmentation_picture),
    "adios-probe": _each(judgements=adios.judgement_picture),
    "adios-timing": _each(timing=adios.timing_picture),
    "frames": _each(frames=compression_by_frame),
    "motifs": _motifs,
    "perplexity": _each(models=language.perplexity_picture),
    "search-path": _search_paths,
    "judge": _each(sizes=language.growth_picture, paradigms=language.paradigm_picture),
    "spectra": _spectra,
    "repair-study": _each(ranks=repair.recovered_by_rank),
}


def pictures_of_any(experiment: Experiment, tables: Tables) -> Iterator[Picture]:
    for drawing in dict.fromkeys(DRAWINGS[variant.method] for variant in experiment.variants):
        yield from drawing(experiment, tables)
