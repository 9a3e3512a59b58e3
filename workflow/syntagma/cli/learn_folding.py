"""`syntagma learn --structures` for RNAs that are not one family."""

from collections.abc import Callable
from pathlib import Path

from syntagma.chart.agreement import has_structures
from syntagma.cli.learn_report import Job, say, say_kind
from syntagma.grammar import write_grammar
from syntagma.grammar.pairing import paired
from syntagma.induce.folding import learn_folding
from syntagma.refine.known.loop import KnownRefinement
from syntagma.refine.known.measure import measure


def run(job: Job) -> Callable[[], None]:
    say_kind(job)
    refined = learn_folding(job.corpus, job.args.seed)
    write_grammar(refined.grammar, job.args.output)
    if job.args.picture:
        from syntagma.figures.grammar import save_grammar_picture

        save_grammar_picture(refined.grammar, Path(job.args.picture))
    return lambda: None if job.args.quiet else _report(job, refined)


def _report(job: Job, refined: KnownRefinement) -> None:
    say(f"{len(refined.grammar):,} rules, after {refined.kept} steps from g6")
    for number, stage in enumerate(refined.stages[1 : refined.kept + 1], 1):
        say(f"  {number:2} {stage.finding.finding}: {stage.finding.difference}")
    first, last = refined.stages[0].held_out, refined.stages[refined.kept].held_out
    if first and last:
        say(f"base-pair F1 on the part that chose the steps: {first.f1:.3f}, then {last.f1:.3f}")
    if job.test and has_structures(job.test):
        grammar, test = paired(refined.grammar, job.test)
        f1 = measure(grammar, test, [grammar.extras.get("pair_weight", 1)]).f1
        say(f"base-pair F1 on {len(test):,} test sequences: {f1:.3f}")
    else:
        say("to measure it on other RNAs, pass --test FILE with their known pairs")
