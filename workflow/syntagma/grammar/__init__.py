"""The Grammar type, its file format and sampling."""

from syntagma.grammar.grammar import Grammar, Production, Symbol, Terminal
from syntagma.grammar.operations import dense, mixture, trim
from syntagma.grammar.read import load_grammar, parse_grammar
from syntagma.grammar.sampling import sample
from syntagma.grammar.write import format_grammar, write_grammar

__all__ = [
    "Grammar",
    "Production",
    "Symbol",
    "Terminal",
    "dense",
    "format_grammar",
    "load_grammar",
    "mixture",
    "parse_grammar",
    "sample",
    "trim",
    "write_grammar",
]
