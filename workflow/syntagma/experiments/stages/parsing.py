"""The rule `parse_corpus`, which reads a user's file once for all the jobs that need it."""

from syntagma.base.files import filling
from syntagma.corpus.read import read_as, read_like
from syntagma.corpus.records import Reading
from syntagma.experiments.parsed import write_parsed
from syntagma.experiments.variant import Variant
from syntagma.segment.texts import read_words


def parse_corpus(variant: Variant, folder: str) -> None:
    given, path = variant.settings.get, variant.path("corpus")
    column = str(given("column")) if given("column") else None
    reading = Reading(variant["tokens"], bool(given("prose")), column)
    if given("like"):
        first = variant.corpus("like")
        corpus = read_like(path, first, reading._replace(terminals=first.vocabulary))
    elif reading.tokens == "text":
        corpus = read_words(path, reading.prose, column, follows=False)
    else:
        corpus = read_as(path, reading)
    with filling(folder) as new:
        write_parsed(corpus, new)
