"""`syntagma learn` for the kind `rules`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from syntagma.base.compiling import compiling_ahead
from syntagma.base.errors import warn
from syntagma.cli.learn_report import Job, say, say_held_out, say_kind
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar, write_grammar
from syntagma.induce.rules.learner import Learned, SearchTask


def run(job: Job) -> Callable[[], None]:
    with compiling_ahead("syntagma.induce.rules.warming"), _progress_bar(job.effort) as watch:
        task = SearchTask(job.corpus, job.args.seed, job.given, job.args.open, job.stop, watch)
        learned = task.run(job.args.effort)
    write_grammar(learned.grammar, job.args.output)
    if job.args.picture:
        from syntagma.figures.grammar import save_grammar_picture

        save_grammar_picture(learned.grammar, Path(job.args.picture))
    if job.stop.is_set():
        say(f"interrupted: wrote the best grammar so far ({learned.bits:,.0f} bits).")
    return partial(_report, job, task, learned)


@contextmanager
def _progress_bar(effort: int) -> Iterator[Callable[[int, float, float], None]]:
    from tqdm import tqdm

    done, shortest = [0.0] * effort, [float("inf")] * effort
    layout = "searching: {percentage:3.0f}%|{bar}| {elapsed}{postfix}"
    with tqdm(total=effort, bar_format=layout, leave=False, disable=None, miniters=0) as bar:

        def watch(number: int, share: float, bits: float) -> None:
            done[number], shortest[number] = share, bits
            if min(shortest) < float("inf"):
                bar.set_postfix_str(f"{min(shortest):,.0f} bits", refresh=False)
            bar.n = sum(done)
            bar.update(0)

        yield watch


def _report(job: Job, task: SearchTask, learned: Learned) -> None:
    def learn_again(training: Corpus) -> Grammar:
        with _progress_bar(1) as watch:
            rest = replace(task, corpus=training, watch=watch)
            return rest.grammar(rest.attempt(0, learned.start))

    grammar, prediction = learned.grammar, None
    if not job.args.quiet:
        say_kind(job)
        say(f"{len(grammar):,} rules and {len(grammar.nonterminals):,} nonterminals")
        say(f"best start: {learned.start}")
        say(
            f"description length: {learned.bits:,.0f} bits "
            f"({task.listing_bits():,.0f} to list the sequences)"
        )
        prediction = say_held_out(job, grammar, learn_again)
    if not task.warn_if_useless(learned.bits) and prediction and prediction.shortcoming:
        warn(f"{job.corpus.source}: {prediction.shortcoming}. {task.remedies()}")
