"""Parse trees and their printed forms. Nothing here recurses, so any depth will do."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

_BRACKET_NAMES = str.maketrans({"(": "-LRB-", ")": "-RRB-"})
_PIECES = re.compile(r"\(([^\s()]*)|(\))|([^\s()]+)")

Span = tuple[str, int, int]  # A label, its first word and the word after its last.


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Tree:
    """A nonterminal, its children (leaves are text) and the index of the production used."""

    label: str
    children: tuple[Tree | str, ...]
    production: int = -1

    @classmethod
    def from_penn(cls, penn: str) -> Tree:
        """The inverse of `penn`, for well-formed text such as an entry of `Corpus.trees`."""
        opened: list[tuple[str, list[Tree | str]]] = []
        for label, close, word in _PIECES.findall(penn):
            if word:
                opened[-1][1].append(unescape(word))
            elif not close:
                opened.append((unescape(label), []))
            else:
                label, children = opened.pop()
                tree = cls(label, tuple(children))
                if opened:
                    opened[-1][1].append(tree)
        return tree

    def walk(self) -> Iterator[Tree | str | None]:
        """Subtrees and leaves in reading order, with None wherever a subtree closes."""
        pending: list[Tree | str | None] = [self]
        while pending:
            node = pending.pop()
            yield node
            if isinstance(node, Tree):
                pending.append(None)
                pending.extend(reversed(node.children))

    def leaves(self) -> list[str]:
        return [node for node in self.walk() if isinstance(node, str)]

    def spans(self) -> Iterator[tuple[Tree, int, int]]:
        """Each subtree with its start and end (excluded) among the leaves, children first."""
        opened: list[tuple[Tree, int]] = []
        position = 0
        for node in self.walk():
            if node is None:
                yield *opened.pop(), position
            elif isinstance(node, Tree):
                opened.append((node, position))
            else:
                position += 1

    def relabelled(self, labels: Mapping[str, str]) -> Tree:
        """With some labels changed. A subtree whose label becomes "" gives way to its children.

        Such a root stays, under its own label, unless it has just one subtree to give way to.
        """
        opened: list[tuple[Tree, list[Tree | str]]] = []
        top: list[Tree | str] = []
        for node in self.walk():
            if isinstance(node, Tree):
                opened.append((node, []))
            elif node is not None:
                opened[-1][1].append(node)
            else:
                tree, children = opened.pop()
                label = labels.get(tree.label, tree.label)
                shown = [Tree(label, tuple(children), tree.production)] if label else children
                (opened[-1][1] if opened else top).extend(shown)
        if len(top) == 1 and isinstance(top[0], Tree):
            return top[0]
        return Tree(self.label, tuple(top), self.production)

    def penn(self) -> str:
        """Penn Treebank brackets on one line; round brackets in a word become -LRB- and -RRB-."""
        parts: list[str] = []
        for node in self.walk():
            if node is None:
                parts.append(" )" if parts[-1].endswith("\\") else ")")  # NLTK reads \) as a word.
            elif isinstance(node, Tree):
                parts.append(" (" + _escape(node.label))
            else:
                parts.append(" " + _escape(node))
        return "".join(parts)[1:]

    def dot_bracket(self) -> str:
        """The secondary structure: bases that one production puts on both sides of a subtree pair.

        They pair from the outside in, as far as both sides last.
        """
        marks = ["."] * len(self.leaves())
        for tree, start, end in self.spans():
            inner = [k for k, child in enumerate(tree.children) if isinstance(child, Tree)]
            pairs = min(inner[0], len(tree.children) - 1 - inner[-1]) if inner else 0
            marks[start : start + pairs], marks[end - pairs : end] = "(" * pairs, ")" * pairs
        return "".join(marks)

    def _outline(self) -> tuple[tuple[str] | str | None, ...]:
        return tuple((node.label,) if isinstance(node, Tree) else node for node in self.walk())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tree) and self._outline() == other._outline()

    def __hash__(self) -> int:
        return hash(self._outline())

    def __str__(self) -> str:
        return self.penn()

    def __repr__(self) -> str:
        return f"<Tree {self.penn()}>"


def words_and_spans(penn: str) -> tuple[list[str], list[Span]]:
    """The leaves of a well-formed tree and its nodes, children first, without building a Tree."""
    words: list[str] = []
    spans: list[Span] = []
    opened: list[tuple[str, int]] = []
    for label, close, word in _PIECES.findall(penn):
        if word:
            words.append(unescape(word))
        elif close:
            spans.append((*opened.pop(), len(words)))
        else:
            opened.append((unescape(label), len(words)))
    return words, spans


def unescape(word: str) -> str:
    return word.replace("-LRB-", "(").replace("-RRB-", ")")


def _escape(word: str) -> str:
    return "".join("_" if c.isspace() else c for c in word).translate(_BRACKET_NAMES)
