"""Earley's parser with forward probabilities (Stolcke 1995), looking one word ahead.

Symbols are the nonterminals and then the terminals. Each column is divided by the probability of
its prefix, so long sentences do not underflow.
"""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.jit import inline_kernel, kernel

NODE, ORIGIN, NEXT = range(3)
INNER, CONTEXT = range(2)
ITEMS, WAITING, PENDING = range(3)
MARK, NEED, PREDICTED, INSIDE = range(4)
FULL = -1.0


class Closure(NamedTuple):
    """For each symbol, the symbols related to it (itself included) and with what weight."""

    offsets: Longs
    symbols: Ints
    weights: Floats


class Trie(NamedTuple):
    """The shared prefixes of right-hand sides.

    `mass` is the probability of all productions through a node, and `final` of that which ends
    there, unless it is unary. `children` and `starting` (by first symbol) are offsets into nodes.
    `left_corners` and `unary` lead up from a symbol; `predictions` leads down to nonterminals.
    """

    symbol: Ints
    lhs: Ints
    mass: Floats
    final: Floats
    children: Longs
    starting: Longs
    left_corners: Closure
    predictions: Closure
    unary: Closure
    start: int


class EarleyChart(NamedTuple):
    """A stack of entries: for each column its items, then what they wait for.

    An entry's forward probability is CONTEXT * INNER * its node's mass.
    """

    links: Ints
    values: Floats
    columns: Longs
    by_symbol: Floats
    touched: Ints
    slots: Ints


@inline_kernel
def push(chart: EarleyChart, top: int, node: int, origin: int, inner: float, context: float) -> int:
    """Past the chart's end, entries fall on its last row; callers then see that it is full."""
    row = min(top, len(chart.links) - 1)
    chart.links[row, NODE], chart.links[row, ORIGIN] = node, origin
    chart.values[row, INNER], chart.values[row, CONTEXT] = inner, context
    return row + 1


@kernel
def predict(trie: Trie, chart: EarleyChart, column: int, word: int) -> float:
    """The probability of the next word; stacks what waits for a symbol that can begin with it."""
    corners, state, links, values = trie.left_corners, chart.by_symbol, chart.links, chart.values
    first, last = corners.offsets[word], corners.offsets[word + 1]
    for entry in range(first, last):
        state[corners.symbols[entry], MARK] = 1.0
    state[trie.start, NEED] = column == 0
    top = chart.columns[column, WAITING]
    for item in range(chart.columns[column, ITEMS], top):
        node, inner, context = links[item, NODE], values[item, INNER], values[item, CONTEXT]
        for child in range(trie.children[node], trie.children[node + 1]):
            if state[trie.symbol[child], MARK]:
                state[trie.symbol[child], NEED] += context * inner * trie.mass[child]
                top = push(chart, top, child, links[item, ORIGIN], inner, context)
    probability, below = 0.0, trie.predictions
    for entry in range(first, last):
        symbol = corners.symbols[entry]
        need = state[symbol, NEED]
        if need > 0:
            probability += need * corners.weights[entry]
            for lower in range(below.offsets[symbol], below.offsets[symbol + 1]):
                predicted = below.symbols[lower]
                state[predicted, PREDICTED] += need * below.weights[lower] * state[predicted, MARK]
    state[word, PREDICTED] = probability
    for entry in range(first, last):
        symbol = corners.symbols[entry]
        if state[symbol, PREDICTED]:
            for node in range(trie.starting[symbol], trie.starting[symbol + 1]):
                context = state[trie.lhs[node], PREDICTED]
                if context and trie.children[node] < trie.children[node + 1]:
                    top = push(chart, top, node, column, 1.0, context)
    for entry in range(first, last):
        for field in range(INSIDE):
            state[corners.symbols[entry], field] = 0.0
    chart.columns[column + 1, ITEMS] = top
    return probability if top < len(links) else FULL


@inline_kernel
def finish(trie: Trie, chart: EarleyChart, symbol: int, inside: float, touched: int) -> int:
    """Add a finished symbol, and whatever rewrites to it alone."""
    for entry in range(trie.unary.offsets[symbol], trie.unary.offsets[symbol + 1]):
        above, added = trie.unary.symbols[entry], inside * trie.unary.weights[entry]
        if added and not chart.by_symbol[above, INSIDE]:
            chart.touched[touched] = above
            touched += 1
        chart.by_symbol[above, INSIDE] += added
    return touched


@kernel
def finish_pending(trie: Trie, chart: EarleyChart, origin: int) -> int:
    """Add up the new items from one origin that share a node, and finish those that can end."""
    links, values, touched = chart.links, chart.values, 0
    item = chart.columns[origin, PENDING]
    while item >= 0:
        node = links[item, NODE]
        if chart.slots[node] < 0:
            chart.slots[node] = item
        else:
            values[chart.slots[node], INNER] += values[item, INNER]
            values[item, INNER] = 0.0
        item = links[item, NEXT]
    item = chart.columns[origin, PENDING]
    while item >= 0:
        node = links[item, NODE]
        chart.slots[node] = -1
        if values[item, INNER] and trie.final[node]:
            inside = values[item, INNER] * trie.final[node]
            touched = finish(trie, chart, trie.lhs[node], inside, touched)
        item = links[item, NEXT]
    return touched


@kernel
def complete(trie: Trie, chart: EarleyChart, column: int, word: int, probability: float) -> bool:
    """Read the word, and stack the next column's items. False if the chart is full."""
    links, values, columns = chart.links, chart.values, chart.columns
    top = first = columns[column + 1, ITEMS]
    for origin in range(column + 1):
        columns[origin, PENDING] = -1
    for origin in range(column, -1, -1):
        touched = finish_pending(trie, chart, origin)
        if origin == column:
            touched = finish(trie, chart, word, 1 / probability, touched)
        if not touched:
            continue
        for entry in range(columns[origin, WAITING], columns[origin + 1, ITEMS]):
            node, began = links[entry, NODE], links[entry, ORIGIN]
            inner = values[entry, INNER] * chart.by_symbol[trie.symbol[node], INSIDE]
            if inner:
                top = push(chart, top, node, began, inner, values[entry, CONTEXT])
                links[top - 1, NEXT], columns[began, PENDING] = columns[began, PENDING], top - 1
        for entry in range(touched):
            chart.by_symbol[chart.touched[entry], INSIDE] = 0.0
        if top == len(links):
            return False
    kept = first
    for item in range(first, top):
        node, inner = links[item, NODE], values[item, INNER]
        if inner and trie.children[node] < trie.children[node + 1]:
            kept = push(chart, kept, node, links[item, ORIGIN], inner, values[item, CONTEXT])
    columns[column + 1, WAITING] = kept
    return True


@kernel
def read(trie: Trie, chart: EarleyChart, words: Ints, spans: Longs, probabilities: Floats) -> int:
    """Fill in each word's probability given those before it in its span; a word below 0 has none.

    A span reuses the columns that it shares with the one before. Returns how many spans were read
    before the chart was full.
    """
    previous = parsed = 0
    for span in range(len(spans)):
        start, length = spans[span, 0], spans[span, 1] - spans[span, 0]
        column: int = np.int64(0)  # type: ignore[assignment]
        while column < min(parsed, length) and words[start + column] == words[previous + column]:
            probabilities[start + column] = probabilities[previous + column]
            column += 1
        while column < length and words[start + column] >= 0:
            word = words[start + column]
            probability = predict(trie, chart, column, word)
            if probability == 0:
                break
            if probability == FULL or not complete(trie, chart, column, word, probability):
                return span
            probabilities[start + column] = probability
            column += 1
        previous, parsed = start, column
    return len(spans)
