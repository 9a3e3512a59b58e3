"""Compiling the kernels ahead of their use, so that parallel jobs do not each do it."""

from syntagma.grammar import parse_grammar, sample
from syntagma.repair.diagnose import diagnose


def warm_up() -> None:
    corpus = sample(parse_grammar("S -> 'a' 'a' 'b' 'b'"), 1)
    hypotheses = diagnose(parse_grammar("S -> 'a' 'b'"), corpus)[1]
    assert hypotheses is not None
    hypotheses.rank()
