"""`syntagma learn` for the kind `family`."""

from collections.abc import Callable
from pathlib import Path

from syntagma.cli.learn_report import Job, say, say_held_out, say_kind
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar, write_grammar
from syntagma.induce.family.learner import LearnedFamily, learn_family
from syntagma.induce.family.summary import COVARYING, column_table, columns_of

WIDTH = 90  # columns a line


def run(job: Job) -> Callable[[], None]:
    say_kind(job)
    learned = learn_family(job.corpus, job.args.seed, job.args.structures, job.effort, job.stop)
    write_grammar(learned.grammar, job.args.output)
    if job.args.picture:
        from syntagma.figures.family import save_family_picture

        table = column_table(learned.fit)
        save_family_picture(table, Path(job.args.picture))
    if job.stop.is_set():
        say("interrupted: wrote the grammar of the alignment so far.")
    return lambda: None if job.args.quiet else _report(job, learned)


def _report(job: Job, learned: LearnedFamily) -> None:
    def learn_again(training: Corpus) -> Grammar:
        return learn_family(training, job.args.seed, job.args.structures, effort=1).grammar

    columns, structure = columns_of(learned.fit), learned.fit.structure
    bases, covarying = columns.bases, (columns.covariation >= COVARYING).sum() // 2
    say(
        f"positions: {len(structure)}; helices: {max(columns.helices)}; "
        f"base pairs: {structure.count('(')}, of which {covarying} covary"
    )
    for first in range(0, len(bases), WIDTH):
        say(f"  {bases[first : first + WIDTH]}\n  {structure[first : first + WIDTH]}")
    say_held_out(job, learned.grammar, learn_again)
