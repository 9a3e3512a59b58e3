"""What a person wants to see of a language grammar: its classes, main phrases and some trees."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from syntagma.corpus.tree import Tree

if TYPE_CHECKING:
    import pandas as pd

_BETWEEN = {"class": " ", "phrase": " | "}  # examples, in a table


class Entry(NamedTuple):
    name: str
    share: float  # of the words, or of the brackets
    examples: list[str]


class Example(NamedTuple):
    """`confidence[start, end]` is the probability that the grammar brackets those tokens."""

    tree: Tree
    confidence: Mapping[tuple[int, int], float]

    def bracketed(self) -> str:
        """As in `[P1:0.97 the dog] barked`."""
        words = self.tree.leaves()
        for node, start, end in self.tree.spans():
            if end - start > 1 and node is not self.tree:
                words[start] = f"[{node.label}:{self.confidence[start, end]:.2f} {words[start]}"
                words[end - 1] += "]"
        return " ".join(words)


class Outline(NamedTuple):
    """Classes and phrases, commonest first."""

    classes: list[Entry]
    phrases: list[Entry]
    examples: list[Example]

    def tables(self) -> dict[str, pd.DataFrame]:
        """In "example_trees", the probabilities are those of the nodes, children first."""
        import pandas as pd

        entries = [
            (what, name, share, _BETWEEN[what].join(examples))
            for what, listed in (("class", self.classes), ("phrase", self.phrases))
            for name, share, examples in listed
        ]
        trees = [
            (tree.penn(), " ".join(f"{sure[start, end]:.4f}" for _, start, end in tree.spans()))
            for tree, sure in self.examples
        ]
        return {
            "outline": pd.DataFrame(entries, columns=["what", "name", "share", "examples"]),
            "example_trees": pd.DataFrame(trees, columns=["tree", "probabilities"]),
        }

    @classmethod
    def from_tables(cls, outline: pd.DataFrame, example_trees: pd.DataFrame) -> Outline:
        entries: dict[str, list[Entry]] = {"class": [], "phrase": []}
        for row in outline.to_dict("records"):
            examples = row["examples"].split(_BETWEEN[row["what"]])
            entries[row["what"]].append(Entry(row["name"], row["share"], examples))
        trees = []
        for penn, probabilities in zip(example_trees["tree"], example_trees["probabilities"]):
            tree = Tree.from_penn(penn)
            spans = [(start, end) for _, start, end in tree.spans()]
            trees.append(Example(tree, dict(zip(spans, map(float, probabilities.split())))))
        return cls(entries["class"], entries["phrase"], trees)
