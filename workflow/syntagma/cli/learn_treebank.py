"""`syntagma learn --structures` on a treebank."""

import warnings
from collections.abc import Callable
from pathlib import Path

from syntagma.base.errors import InputError, InputWarning, warn
from syntagma.chart import accurate_trees
from syntagma.cli.learn_report import Job, say, say_kind
from syntagma.evaluate.brackets import compare_trees
from syntagma.evaluate.held_out import split_for_report
from syntagma.grammar import Grammar, write_grammar
from syntagma.induce.treebank.learner import learn_treebank, with_trees
from syntagma.induce.treebank.outline import by_label, examples_of, subtypes_of

ROWS, EXAMPLES = 5, 4  # of phrases and of tags; and of the subtypes of each


def run(job: Job) -> Callable[[], None]:
    if job.test is not None:
        with_trees(job.test)
    say_kind(job)
    grammar = learn_treebank(job.corpus, job.effort, job.args.seed, job.stop)
    write_grammar(grammar, job.args.output)
    if job.args.picture:
        from syntagma.figures.subtypes import save_subtypes_picture

        save_subtypes_picture(subtypes_of(grammar), Path(job.args.picture))
    if job.stop.is_set():
        say("interrupted: wrote the grammar as far as it was refined.")
    return lambda: None if job.args.quiet else _report(job, grammar)


def _report(job: Job, grammar: Grammar) -> None:
    subtypes = subtypes_of(grammar)
    say(
        f"{len(grammar):,} rules; the first of {job.effort} members splits "
        f"{len({subtype.label for subtype in subtypes})} labels into {len(subtypes):,} subtypes"
    )
    for is_tag, what in ((False, "phrases, with their"), (True, "tags, with their")):
        say(f"commonest {what} numbers of subtypes, and the most used ones:")
        for label, each in list(by_label(subtypes, is_tag).items())[:ROWS]:
            say(f"  {label:6} {len(each):2}  {examples_of(each, EXAMPLES)}")
    _say_held_out(job, grammar)


def _say_held_out(job: Job, grammar: Grammar) -> None:
    """On the test set; without one, on a part of the input that a second grammar lacks."""
    split = (job.corpus, job.test) if job.test else split_for_report(job.corpus, job.args.seed)
    if split is None:
        say("too few different trees to hold some out; pass --test FILE to measure F1")
        return
    training, test = split[0], with_trees(split[1])
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        plain = learn_treebank(training, members=0)
        grammar = grammar if job.test else learn_treebank(training, job.effort, job.args.seed)
    try:
        ours, theirs = (
            100 * compare_trees(test, list(accurate_trees(each, test)))["labelled_pooled_f1"]
            for each in (grammar, plain)
        )
    except InputError as error:
        warn(f"held-out F1 was not measured. {error}")
        return
    say(
        f"labelled F1 of 'parse --posterior' on {len(test):,} held-out trees: {ours:.1f}; "
        f"the plain treebank grammar has {theirs:.1f}"
    )
    seen = set(training.sentences())
    if copies := sum(sentence in seen for sentence in test.sentences()):
        say(f"{copies:,} of them are also in the input, which flatters these figures")
    if ours < theirs:
        warn("refinement made held-out trees worse. Give more trees, or raise --effort.")
