"""`syntagma learn` for the kind `language`."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from syntagma.cli.learn_report import Job, say, say_held_out, say_kind
from syntagma.corpus import Corpus
from syntagma.grammar import Grammar, write_grammar
from syntagma.induce.kinds import LEARNERS_AN_EFFORT
from syntagma.induce.language.learner import learn
from syntagma.induce.language.outline import Entry, Outline
from syntagma.induce.language.outlining import outline_of

ROWS = 10  # of classes, and of phrases
LEARNERS_FOR_HELD_OUT = 2


def run(job: Job) -> Callable[[], None]:
    say_kind(job)
    grammar = learn(job.corpus, LEARNERS_AN_EFFORT * job.effort, job.args.seed, job.stop)
    write_grammar(grammar, job.args.output)
    outline = cache(lambda: outline_of(grammar, job.corpus, job.args.seed))
    if job.args.picture:
        from syntagma.figures.phrases import save_language_picture

        save_language_picture(outline(), Path(job.args.picture))
    if job.stop.is_set():
        say("interrupted: wrote the grammar of the learners that had started.")
    return lambda: None if job.args.quiet else _report(job, grammar, outline())


def _report(job: Job, grammar: Grammar, outline: Outline) -> None:
    def learn_again(training: Corpus) -> Grammar:
        return learn(training, LEARNERS_FOR_HELD_OUT, job.args.seed)

    say(
        f"{len(grammar):,} rules, {len(outline.classes)} word classes and "
        f"{len(outline.phrases)} phrases; heads seem to come {grammar.extras['heads']}"
    )
    _say_entries("commonest classes, with their shares of the words:", outline.classes, " ")
    _say_entries("commonest phrases, with their shares of the brackets:", outline.phrases, " | ")
    say("some trees, with each bracket's probability:")
    for example in outline.examples:
        say(f"  {example.bracketed()}")
    prediction = say_held_out(job, grammar, learn_again)
    if prediction and prediction.rival:
        say(f"the {prediction.rival} predicts words better, as is usual: use this for its trees")


def _say_entries(title: str, entries: list[Entry], between: str) -> None:
    say(title)
    width = max((len(entry.name) for entry in entries[:ROWS]), default=0)
    for name, share, examples in entries[:ROWS]:
        say(f"  {name:{width}} {share:5.1%}  {between.join(examples)}")
