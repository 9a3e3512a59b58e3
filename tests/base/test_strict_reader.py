"""The quick reader of large files against the liberal one."""

from dataclasses import fields

import pytest
from numpy.testing import assert_equal

from syntagma.base.errors import InputError
from syntagma.grammar import Grammar, Production, Terminal, load_grammar, parse_grammar
from syntagma.grammar.strict import strict_grammar
from syntagma.grammar.write import format_grammar

ODD_WORDS = ["|", "->", "[0.5]", "#", "it's", '"', "'\"", "\\", "%start", "S", "猫"]
ODD = Grammar.from_productions(
    [
        Production("S", ("PRP$", "S"), 1e-12),
        Production("S", ()),
        *(Production("PRP$", (Terminal(word),)) for word in ODD_WORDS),
    ],
    notes={"S": "a note"},
    labels={"PRP$": "PRP$"},
    unknown="#",
)


@pytest.mark.parametrize("name", ["odd", "english", "terminator", "dyck2"])
def test_it_reads_what_the_liberal_reader_does(name):
    text = format_grammar(ODD if name == "odd" else load_grammar(name))
    quick, liberal = strict_grammar(text, name), parse_grammar(text)
    for part in fields(Grammar):
        assert_equal(getattr(quick, part.name), getattr(liberal, part.name))


@pytest.mark.parametrize(
    "rules",
    [
        "S -> 'a' [0.5] | 'a' [0.5]",
        "S -> 'a' [2] | 'b' [1]",
        "S -> 'a' [1.5] | 'b' [-0.5]",
        "S -> 'a' | 'b'",
        "S -> 'a b' [1.0]",
        "S -> A [1.0]",
        "S -> 'a' [1.0] # a comment",
        "S -> 'a' [0.5]\n  | 'b' [0.5]",
        "S -> 'a' [1.0",
        "S -> 'a' [nan]",
        "A -> 'a' [1.0]",
    ],
)
def test_it_leaves_an_edited_file_to_the_liberal_reader(rules):
    assert strict_grammar(f"%start S\n{rules}\n", "g") is None


def test_a_large_file_that_derives_nothing_is_refused():
    endless = [Production("S", ("S", Terminal(str(number)))) for number in range(20_000)]
    with pytest.raises(InputError, match="derives no sentence"):
        parse_grammar(format_grammar(Grammar.from_productions(endless)))
