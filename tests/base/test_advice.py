"""Advice names a flag in a command, and a setting in a config or the API."""

import pytest

from syntagma.base.errors import InputError, advising
from syntagma.base.limits import check
from syntagma.grammar import parse_grammar, sample


def too_long():
    sample(parse_grammar("S -> 'a' 'a' 'a'"), 1, max_length=2)


@pytest.mark.parametrize(
    ("mistake", "flag", "setting"),
    [
        (too_long, "--max-length", "set 'max_length' to N"),
        (lambda: check("length", 1e9, "it"), "--limit", "set 'length' under 'limits'"),
    ],
)
def test_advice_fits_the_caller(mistake, flag, setting):
    with pytest.raises(InputError, match=setting):
        mistake()
    with advising([flag]), pytest.raises(InputError, match=f"pass {flag} "):
        mistake()
    with advising([]), pytest.raises(InputError) as refusal:
        mistake()
    assert "--" not in str(refusal.value) and setting not in str(refusal.value)
