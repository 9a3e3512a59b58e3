"""The Corpus type and its readers."""

from syntagma.corpus.corpus import Corpus, concatenate
from syntagma.corpus.read import read_corpus
from syntagma.corpus.write import write_corpus

__all__ = ["Corpus", "concatenate", "read_corpus", "write_corpus"]
