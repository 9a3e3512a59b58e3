"""The language learner's time and memory as a command, and the speed of its grammar beside NLTK.

With --large it also learns from ten copies of craft, which takes minutes.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nltk
import numpy as np
from public_data import dataset

import syntagma
from syntagma.base.threads import set_threads
from syntagma.corpus.write import write_sentences
from syntagma.language_model.prefixes.surprisal import surprisals

NLTK_WORDS = 6  # It would take many minutes over a sentence of 20.


def learn(text, threads):
    """The wall and CPU seconds and the peak MB of the command, its choice and report included."""
    command = [sys.executable, "-m", "syntagma", "learn", text, "-o", text.with_suffix(".pcfg")]
    started = time.perf_counter()
    process = subprocess.Popen([*command, "--threads", str(threads)], stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def seconds(function, corpus):
    function(corpus.take([0]))
    started = time.perf_counter()
    function(corpus)
    return time.perf_counter() - started


def use(path, corpus):
    grammar, twenty = syntagma.load_grammar(path), corpus.take(corpus.lengths == 20)
    for name, function, count in (
        ("parse, sentences", lambda part: syntagma.parse(grammar, part), len(twenty)),
        ("posterior, sentences", lambda p: syntagma.parse(grammar, p, posterior=True), len(twenty)),
        ("surprisal, tokens", lambda part: surprisals(grammar, part), len(twenty.tokens)),
    ):
        print(f"{name} a second at 20 words\t{count / seconds(function, twenty):,.0f}")
    theirs = nltk.ViterbiParser(nltk.PCFG.fromstring(path.read_text()), max_time=None)
    short = corpus.take(corpus.lengths == NLTK_WORDS)
    started = time.perf_counter()
    next(theirs.parse(list(short.sentence(0))))
    slow = time.perf_counter() - started
    ours = seconds(lambda part: syntagma.parse(grammar, part), short) / len(short)
    print(f"times as fast as NLTK's Viterbi parser, at {NLTK_WORDS} words\t{slow / ours:,.0f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true")
    parser.add_argument("--threads", type=int, default=2)
    args = parser.parse_args()
    set_threads(args.threads)
    parts = (dataset("craft") / f"craft.bare.{part}.trees.gz" for part in ("train", "test"))
    sentences = [words for path in parts for words in syntagma.read_corpus(path).sentences()]
    craft = syntagma.Corpus.from_sentences(sentences)
    order = np.random.default_rng(0).permutation(len(craft))
    chosen = {"warm-up": order[:500], "sample": order[:10_000], "craft": order}
    chosen |= {"ten-times": np.tile(order, 10)} if args.large else {}
    print("text\tsentences\twall s\tCPU s\tpeak MB")
    with tempfile.TemporaryDirectory() as folder:
        for name, rows in chosen.items():
            write_sentences(craft.take(rows), text := Path(folder, f"{name}.txt"))
            print(name, len(rows), *(f"{x:.0f}" for x in learn(text, args.threads)), sep="\t")
        use(Path(folder, "craft.pcfg"), craft)


if __name__ == "__main__":
    main()
