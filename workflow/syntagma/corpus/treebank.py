"""Penn treebanks as they are published, and the trees that `parse` writes."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from syntagma.base.errors import InputError, warn
from syntagma.corpus.records import Contents, Reading, Record, line_number
from syntagma.corpus.tree import unescape

_ATOM = r"[^\s()]++"
# A word under its tag, or an opening bracket with its label, or a closing one, or a bare word.
_PIECE = re.compile(rf"\(({_ATOM})\s++({_ATOM})\s*+\)|(\([^\s()]*+)|(\))|({_ATOM})")
_BRACKET = re.compile(r"[()]")
# What stands between trees: comments in several dialects, and a line of markup.
_BETWEEN = re.compile(r"(?:\s++|/~?\*[\s\S]*?\*~?/|(?:\*x\*|[#;%]|//).*|<.*>)*+")
_FUNCTION_TAGS = re.compile(r"([A-Z][A-Z0-9$+]*)[-=;].+")
_TRACE = re.compile(r"\*(?:T|NULL|PRO|ICH|EXP|RNR|U)\*(?:-\d+)?")
_STARRED_TRACES = re.compile(r"\s\*(?:T|ICH|pro|con|exp|arb|speaker)\*|\)\s*\(ID\s[^()]*\)\s*\)")
_OTHER_BRACKETS = {"-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
_OTHER_BRACKETS |= {name.lower(): mark for name, mark in _OTHER_BRACKETS.items()}
_OTHER_BRACKETS |= {"-lrb-": "-LRB-", "-rrb-": "-RRB-"}  # in a treebank put into lower case
_WRAPPERS = ("", "ROOT", "TOP")
_SAMPLE = 50


def is_treebank(head: str, _: Reading) -> bool:
    """Whether the text opens with labelled trees, rather than with bracketed words or formulas."""
    if not head.startswith("(", _skip(head, 0)):
        return False
    trees = [head[start:end] for start, end in islice(_extents(head), _SAMPLE)]
    trees = [tree for tree in trees if tree != ")" and re.search(_ATOM, tree)]
    if len(trees) > 1 and not _is_closed(trees[-1]):
        trees.pop()
    sample = " ".join(trees)
    if not trees or not all(tree.startswith("(") for tree in trees):
        return False
    if re.search(r"\(\s+[^\s()]", sample):  # A bracket that is a word of its own.
        return False
    labels, roots = re.findall(rf"\(({_ATOM})", sample), {tree.split()[0] for tree in trees}
    is_nested = sample.count("(") > len(trees)
    if not re.search(rf"\({_ATOM}\s[^()]*[^\s()]", sample):  # No word under a label.
        return False
    if len(roots) == 1 and min(roots).isupper():  # One start symbol, as a grammar has.
        return is_nested or len(trees) > 1
    is_tagged = not any(bare for *_, bare in _PIECE.findall(sample))
    is_capitalised = 2 * sum(label[0].isupper() for label in labels) > len(labels)
    return is_nested and (is_capitalised or (is_tagged and bool(re.search(r"\)\s*\(", trees[0]))))


def read_treebank(text: str, reading: Reading) -> Contents:
    """A record a tree. `()`, a sentence with no parse, has no words and no tree."""
    has_starred_traces = "-NONE-" not in text and bool(_STARRED_TRACES.search(text))
    records: list[Record] = []
    for start, end in _extents(text):
        tree = text[start:end]
        if tree[0] == "(" and _is_closed(tree):
            if cleaned := _cleaned(tree, has_starred_traces):
                name = cleaned.name or str(len(records) + 1)
                records.append(Record(name, "", " ".join(cleaned.words), tree=cleaned.penn))
            continue
        place = f"{reading.source}, line {line_number(text, start)}"
        if tree == ")":
            warn(f"{place}: this ')' closes nothing, so it is skipped. Check the tree before it.")
        elif tree[0] == "(":
            raise InputError(
                f"{place}: the tree that starts here is never closed, so the file may be "
                "truncated. Add the missing ')'."
            )
        else:
            raise InputError(
                f"{place}: '{tree[:40]}' is outside any tree. Remove it, or balance the brackets "
                "before it."
            )
    return Contents(records, "sentences")


def _skip(text: str, position: int) -> int:
    return next(_BETWEEN.finditer(text, position)).end()


def _is_closed(tree: str) -> bool:
    return tree.count("(") == tree.count(")")


def _extents(text: str) -> Iterator[tuple[int, int]]:
    """Where each tree starts and ends, and each stray bracket or word between them."""
    end = 0
    while (start := _skip(text, end)) < len(text):
        if text[start] == "(":
            depth, end = 0, len(text)
            for bracket in _BRACKET.finditer(text, start):
                depth += 1 if bracket[0] == "(" else -1
                if not depth:
                    end = bracket.end()
                    break
        else:
            end = next(_PIECE.finditer(text, start)).end()
        yield start, end


class _Cleaned(NamedTuple):
    name: str
    words: list[str]
    penn: str


def _cleaned(tree: str, has_starred_traces: bool) -> _Cleaned | None:
    """Without traces, function tags, markup and empty nodes. None if that takes every word."""
    pieces = _PIECE.findall(tree)
    is_published = not re.match(rf"\({_ATOM}", tree)  # Treebanks leave the outer node unlabelled.
    name, words, has_lost_words = "", [], False
    opened: list[tuple[str, list[str]]] = [("", [])]
    for tag, word, opening, closing, bare in pieces:
        if opening:
            opened.append((_category(opening[1:]), []))
        elif closing:
            label, children = opened.pop()
            is_root = len(opened) == 1
            has_one_subtree = len(children) == 1 and children[0][0] == "("
            if not (label or is_root) or (is_root and label in _WRAPPERS and has_one_subtree):
                opened[-1][1].extend(children)
            elif children:
                opened[-1][1].append(_node(label or "ROOT", " ".join(children)))
        elif tag == "ID" and is_published and len(opened) == 2:
            name, has_lost_words = word, True
        elif tag and (
            _is_markup(tag, word, is_published) or _is_trace(tag, word, has_starred_traces)
        ):
            has_lost_words = True
        else:
            word = _OTHER_BRACKETS.get(word or bare, word or bare)
            words.append(unescape(word))
            opened[-1][1].append(_node(_category(tag), word) if tag else word)
    return None if has_lost_words and not words else _Cleaned(name, words, "".join(opened[0][1]))


def _node(label: str, children: str) -> str:
    return f"({label} {children} )" if children[-1] == "\\" else f"({label} {children})"


@lru_cache(maxsize=4096)
def _category(label: str) -> str:
    """NP for NP-SBJ-1 or NP=2."""
    tagged = _FUNCTION_TAGS.fullmatch(label)
    return tagged[1] if tagged else label


def _is_markup(tag: str, word: str, is_published: bool) -> bool:
    return tag == "CODE" and (is_published or (word[0] in "<{" and len(word) > 2))


def _is_trace(tag: str, word: str, has_starred_traces: bool) -> bool:
    """Treebanks with no -NONE- tag mark an empty element by a star, and a silent word by 0."""
    if "NONE-" in tag or (word[0] == "*" and _TRACE.fullmatch(word)):
        return True
    is_silent = word == "0" and (tag == "C" or tag[0] == "W")
    return has_starred_traces and (word[0] == "*" or is_silent)
