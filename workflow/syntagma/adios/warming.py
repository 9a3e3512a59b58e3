"""Compiling the kernels ahead of their use, so that parallel jobs do not each do it."""

from syntagma import chart
from syntagma.adios.learner import learn
from syntagma.adios.settings import AdiosSettings
from syntagma.corpus import Corpus


def warm_up() -> None:
    learn(Corpus.from_sentences(["a b c", "a d c"] * 8), AdiosSettings(mode="B"))
    chart.warm_up()
