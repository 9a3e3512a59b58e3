"""The rule `rank_hypotheses`: what a grammar lacks for its corpus (Kiyono & Tsujii 1994)."""

import pandas as pd

from syntagma.experiments.stages.findings import Findings
from syntagma.experiments.stages.training.repair import Damage
from syntagma.experiments.variant import Variant
from syntagma.grammar import Production
from syntagma.repair import Hypotheses, RepairSettings, diagnose
from syntagma.repair.diagnose import Ranking
from syntagma.repair.reports.table import COLUMNS, skipped, table_rows
from syntagma.repair.reports.views import correct_tables, graph_table, read_correct


def rank_hypotheses(variant: Variant) -> Findings:
    damage, settings = Damage.of(variant), RepairSettings.of(variant.settings)
    census, hypotheses = diagnose(damage.grammar, damage.corpus, settings)
    findings = Findings(notes=list(skipped(census, settings.max_defects)))
    failed = damage.corpus.weights.sum() - census.parsed.weights.sum()
    findings.metric("failed_sentences", failed)
    if not failed:
        findings.notes.append("Every sentence parses, so there is nothing to repair.")
    if hypotheses is not None:
        ranking = hypotheses.rank(variant["ranking"], variant["threshold"])
        _describe(findings, variant, hypotheses, ranking, damage.deleted)
    return findings


def _describe(
    findings: Findings,
    variant: Variant,
    hypotheses: Hypotheses,
    ranking: Ranking,
    deleted: list[Production],
) -> None:
    rows = table_rows(hypotheses, ranking, variant["top"])
    findings.tables["hypotheses"] = pd.DataFrame(rows, columns=COLUMNS)
    findings.tables["graph"] = graph_table(hypotheses, ranking)
    findings.metric("instances", hypotheses.instances.sum())
    findings.metric("instances_deleted", hypotheses.deleted_instances(ranking))
    findings.metric("hypotheses", len(hypotheses))
    findings.metric("hypotheses_at_one", (ranking.plausibility.gp.round(6) == 1).sum())
    findings.metric("hypotheses_at_zero", (ranking.plausibility.gp == 0).sum())
    findings.metric("cycles", ranking.plausibility.cycles)
    if deleted:
        ranks = hypotheses.ranks(ranking, deleted)
        findings.tables["deleted"] = pd.DataFrame({"production": map(str, deleted), "rank": ranks})
    if variant["correct"]:
        correct = read_correct(variant.path("correct"), hypotheses.generator.grammar)
        listed, spread = correct_tables(hypotheses, ranking, correct)
        findings.tables |= {"correct": listed, "distribution": spread}
        findings.metric("correct_in_top_100", (listed["rank"] <= 100).sum())
