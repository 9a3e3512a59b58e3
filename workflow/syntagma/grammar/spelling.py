"""Working out how a whole grammar file is spelt, before its lines are read."""

import re
from collections.abc import Sequence

from syntagma.grammar.syntax import NAME, NUMBER, Spelling, head_of

_OPENING_QUOTE = re.compile(r"""(?:^|[\s|])['"‘“]""")
_QUOTED = re.compile(r"""(?:^|\s)(?:'[^\s']+'|"[^\s"]+")(?:\s|$)""")
_COMMENT = re.compile(r"(?:^|\s)#.*")
_LAST_NUMBER = re.compile(rf"(?:^|[\s(])({NUMBER})\)?\s*(?:#.*)?$")


def spelling_of(lines: Sequence[str]) -> Spelling:
    """From the lines of productions."""
    heads = [head for head in map(head_of, lines) if head]
    names = {head["name"] for head in heads}
    sides = [head.string[head.end() :] for head in heads]
    is_weight_first = any(head["weight"] for head in heads)
    if is_weight_first:  # Such files come from treebanks, which have words such as 's and ''.
        has_quotes = 5 * sum(bool(_QUOTED.search(side)) for side in sides) > len(sides)
    else:
        has_quotes = any(_OPENING_QUOTE.search(_COMMENT.sub("", side)) for side in sides)
    has_angles = any(re.fullmatch(r"<[^<>]+>", name) for name in names)
    return Spelling(
        odd_names=frozenset(name for name in names if not re.fullmatch(NAME, name)),
        has_quotes=has_quotes,
        has_angles=has_angles,
        has_bare_weights=not is_weight_first and _ends_in_weights(sides, names, has_quotes),
    )


def _ends_in_weights(sides: Sequence[str], names: set[str], has_quotes: bool) -> bool:
    """Whether a number that ends an alternative is its weight, rather than a name or a word."""
    if any(re.search(r"\[[\d.]", side) for side in sides[:1000]):
        return False
    ends = [_LAST_NUMBER.search(part) for side in sides for part in side.split("| ")]
    numbers = [end[1] for end in ends if end]
    if set(numbers) <= names:
        return False
    has_fractions = not all(map(str.isdecimal, numbers))
    is_everywhere = len(numbers) == len(ends)
    return has_fractions or is_everywhere if has_quotes else has_fractions and is_everywhere
