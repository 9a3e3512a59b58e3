"""What a hand-written grammar means by its symbols: ε, unquoted words, and phrases in quotes."""

import re
from collections.abc import Callable

from syntagma.base.errors import some, warn
from syntagma.grammar.grammar import Symbol, Terminal
from syntagma.grammar.syntax import Alternative, Spelling

Rules = dict[str, list[Alternative]]

_EMPTY = {"ε", "ϵ", "ɛ", "λ", "eps", "epsilon", "<empty>", "<epsilon>", "%empty"}


def _symbols(rules: Rules) -> dict[Symbol, None]:
    return dict.fromkeys(s for options in rules.values() for rhs, _ in options for s in rhs)


def with_empty_sides(rules: Rules) -> Rules:
    """An undefined ε, or a name like it, that stands alone is the empty string."""
    empties = {
        rhs
        for options in rules.values()
        for rhs, _ in options
        if len(rhs) == 1 and rhs[0] not in rules and str(rhs[0]).lower() in _EMPTY
    }
    return _rewritten(rules, lambda rhs: () if rhs in empties else rhs) if empties else rules


def as_meant(rules: Rules, spelling: Spelling, source: str, partial: bool) -> Rules:
    """With unquoted words as terminals, and each quoted phrase as its words in a row.

    A `partial` grammar may simply lack its lexicon, so its capitalised names stay names.
    """
    symbols = _symbols(rules)
    words = [symbol.word for symbol in symbols if isinstance(symbol, Terminal)]
    undefined = [s for s in symbols if isinstance(s, str) and s not in rules]
    if "ε" in words and sum("α" <= word[0] <= "ω" for word in words) == 1:
        warn(f"{source}: 'ε' is in quotes, so it is a word. For nothing, write ε with no quotes.")
    meanings: dict[Symbol, tuple[Symbol, ...]] = {
        Terminal(word): tuple(map(Terminal, word.split()))
        for word in words
        if word.split() != [word]
    }
    if not all(meanings.values()):
        warn(f"{source}: a space is never a token, so terminals of spaces alone are left out.")
    if spelling.has_angles:
        meanings |= {name: (Terminal(name),) for name in undefined if not _is_angled(name)}
    elif not spelling.has_quotes and not (partial and all(s[0].isupper() for s in undefined)):
        meanings |= _unquoted(rules, undefined, source)
    if meanings:
        rules = _rewritten(rules, lambda rhs: tuple(m for s in rhs for m in meanings.get(s, (s,))))
    return rules


def _rewritten(rules: Rules, change: Callable[[tuple[Symbol, ...]], tuple[Symbol, ...]]) -> Rules:
    return {
        lhs: [Alternative(change(rhs), weight) for rhs, weight in options]
        for lhs, options in rules.items()
    }


def _unquoted(rules: Rules, undefined: list[str], source: str) -> dict[Symbol, tuple[Symbol, ...]]:
    """Undefined names are words; or runs of single symbols, in a textbook's `S -> aSb | ab`."""
    is_unspaced = all(len(rhs) < 2 for options in rules.values() for rhs, _ in options)
    has_letters = all(len(name) == 1 and name.isupper() for name in rules)
    if is_unspaced and has_letters and any(set(name) & set(rules) for name in undefined):
        warn(f"{source}: nothing is quoted or spaced, so each character is read as a symbol.")
        return {name: tuple(c if c in rules else Terminal(c) for c in name) for name in undefined}
    if undefined:
        warn(
            f"{source}: nothing is in quotes, so names with no productions are read as words: "
            f"{some(sorted(undefined, key=lambda name: not name[0].isupper()))}."
        )
    return {name: (Terminal(name),) for name in undefined}


def _is_angled(name: str) -> bool:
    return bool(re.fullmatch(r"<[^<>]+>", name))


def without_angles(rules: Rules) -> tuple[Rules, dict[str, str]]:
    """With BNF's `<noun phrase>` as `noun_phrase`; and the new names."""
    symbols = {*_symbols(rules), *rules}
    names: dict[str, str] = {}
    for old in sorted(s for s in symbols if isinstance(s, str) and _is_angled(s)):
        new = "_".join(old[1:-1].split())
        while not new or new in symbols or new in names.values():
            new += "_"
        names[old] = new
    renamed = _rewritten(
        rules, lambda rhs: tuple(names.get(s, s) if isinstance(s, str) else s for s in rhs)
    )
    return {names.get(lhs, lhs): options for lhs, options in renamed.items()}, names
