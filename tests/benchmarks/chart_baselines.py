"""What a careful user would write for an E-step: scalar numba loops, and batched NumPy."""

import numba
import numpy as np

from syntagma.grammar import Terminal


class ScalarBaseline:
    """Inside-outside in scalar loops, with length bounds and a table for each family of rules.

    A term is (parent, emits left, emits right, first child, second child or -1). Each nonterminal
    is computed only at the lengths that it can have, and only where its surroundings fit.
    """

    def __init__(self, grammar):
        self.names, tables, self.cells = (
            {name: k for k, name in enumerate(grammar.nonterminals)},
            {},
            [],
        )
        letters = {word: k for k, word in enumerate("acgu")}
        self.fixed = []
        for rule in grammar.productions:
            rhs, codes = list(rule.rhs), [0, 0]
            left = isinstance(rhs[0], Terminal)
            codes[0] = letters[rhs.pop(0).word] if left else 0
            right = bool(rhs) and isinstance(rhs[-1], Terminal)
            codes[1] = letters[rhs.pop().word] if right else 0
            term = self.names[rule.lhs], left, right, *self.children(tuple(rhs))
            self.cells.append((term, *codes))
            tables.setdefault(term, np.zeros((4, 4)))[*codes] = rule.probability
        tables |= {term: np.ones((4, 4)) for term in self.fixed}
        self.order = list(tables)
        self.terms, self.tables = np.array(self.order), np.array(list(tables.values()))
        self.bounds, self.root = self.length_bounds(grammar.start), grammar.start

    def children(self, rhs):
        if len(rhs) > 2 and rhs[:-1] not in self.names:
            self.names[rhs[:-1]] = parent = len(self.names)
            self.fixed.append((parent, False, False, *self.children(rhs[:-1])))
        names = [rhs[:-1], rhs[-1]] if len(rhs) > 2 else rhs
        return (*[self.names[name] for name in names], -1, -1)[:2]

    def length_bounds(self, root, cap=200):
        """[nonterminal]: its least and greatest length, and the least tokens before and after."""
        bounds = np.tile([cap, 0, cap, cap], (len(self.names) + 1, 1))
        bounds[-1], bounds[root, 2:] = 0, 0
        for _ in range(cap):
            for parent, left, right, a, b in self.terms:
                low, high = left + right + bounds[a, :2] + bounds[b, :2]
                bounds[parent, :2] = (
                    min(bounds[parent, 0], low),
                    min(max(bounds[parent, 1], high), cap),
                )
        for _ in range(len(self.names)):
            for parent, left, right, a, b in self.terms:
                around = bounds[parent, 2:] + [left, right]
                bounds[a, 2:] = np.minimum(bounds[a, 2:], around + np.array([0, bounds[b, 0]]))
                bounds[b, 2:] = np.minimum(bounds[b, 2:], around + np.array([bounds[a, 0], 0]))
        return bounds

    def counts(self, sequences):
        counts = _scalar_e_step(self.terms, self.tables, self.bounds, self.root, sequences)
        return np.array([counts[self.order.index(term), x, y] for term, x, y in self.cells])


@numba.njit(error_model="numpy")
def _scalar_e_step(terms, tables, bounds, root, sequences):
    n, counts = sequences.shape[1], np.zeros_like(tables)
    for x in sequences:
        inside = np.zeros((len(bounds), n + 1, n + 1))  # [nonterminal, width, start]
        outside = np.zeros_like(inside)
        inside[-1, 0] = 1  # stands for a missing child
        for width in range(1, n + 1):
            for t in range(len(terms)):
                parent, left, right, a, b = terms[t]
                rest = width - left - right
                for k in range(
                    max(bounds[a, 0], rest - bounds[b, 1]),
                    min(bounds[a, 1], rest - bounds[b, 0]) + 1,
                ):
                    for i in range(bounds[parent, 2], n - width - bounds[parent, 3] + 1):
                        p = tables[t, x[i] * left, x[i + width - 1] * right]
                        inside[parent, width, i] += (
                            p * inside[a, k, i + left] * inside[b, rest - k, i + left + k]
                        )
        outside[root, n, 0] = 1 / inside[root, n, 0]
        for width in range(n, 0, -1):
            for t in range(len(terms)):
                parent, left, right, a, b = terms[t]
                rest = width - left - right
                for k in range(
                    max(bounds[a, 0], rest - bounds[b, 1]),
                    min(bounds[a, 1], rest - bounds[b, 0]) + 1,
                ):
                    for i in range(bounds[parent, 2], n - width - bounds[parent, 3] + 1):
                        u, v = x[i] * left, x[i + width - 1] * right
                        share = outside[parent, width, i] * tables[t, u, v]
                        first, second = inside[a, k, i + left], inside[b, rest - k, i + left + k]
                        outside[a, k, i + left] += share * second
                        outside[b, rest - k, i + left + k] += share * first
                        counts[t, u, v] += share * first * second
    return counts


def numpy_e_step(binary, lexicon, sentences):
    """Counts of `binary[parent, left, right]` and `lexicon[word, parent]`; the root is 0."""
    (batch, n), size = sentences.shape, len(binary)
    rules = binary.reshape(size, -1)
    inside, outside = np.zeros((2, batch, n, n + 1, size))  # [sentence, start, width, nonterminal]
    inside[:, :, 1] = lexicon[sentences]
    pairs, counts = {}, np.zeros_like(rules)

    def halves(width):
        starts, splits = np.arange(n - width + 1)[:, None], np.arange(1, width)
        return np.s_[:, : n - width + 1, 1:width], np.s_[:, starts + splits, width - splits]

    for width in range(2, n + 1):
        left, right = halves(width)
        pairs[width] = (inside[left].swapaxes(2, 3) @ inside[right]).reshape(-1, size * size)
        inside[:, : n - width + 1, width] = (pairs[width] @ rules.T).reshape(batch, -1, size)
    outside[:, 0, n, 0] = 1 / inside[:, 0, n, 0]
    for width in range(n, 1, -1):
        left, right = halves(width)
        above = outside[:, : n - width + 1, width].reshape(-1, size)
        counts += above.T @ pairs[width]
        slopes = (above @ rules).reshape(batch, -1, size, size)
        outside[left] += inside[right] @ slopes.swapaxes(2, 3)
        outside[right] += inside[left] @ slopes
    lexical = np.zeros_like(lexicon)
    np.add.at(lexical, sentences, outside[:, :, 1] * inside[:, :, 1])
    return counts.reshape(binary.shape) * binary, lexical


def matrix_products(size, n_spans, block=256):
    """The three products with the rule tensor that each span needs, in cache-sized blocks."""
    rules, pairs, parents = (
        np.ones((size, size**2)),
        np.ones((block, size**2)),
        np.ones((block, size)),
    )
    outputs = np.empty_like(parents), np.empty_like(pairs), np.empty_like(rules)
    for _ in range(round(n_spans / block)):
        for out, a, b in zip(outputs, (pairs, parents, parents.T), (rules.T, rules, pairs)):
            np.matmul(a, b, out=out)
