"""Earley's parser with forward probabilities (Stolcke 1995), looking one word ahead.

Symbols are the nonterminals and then the terminals. Each column is divided by the probability of
its prefix, so long sentences do not underflow.
"""

from typing import NamedTuple

import numpy as np

from syntagma.base.arrays import Floats, Ints, Longs
from syntagma.base.jit import entry_kernel, inline_kernel, inner_kernel

# The fields of an `EarleyChart`'s tables.
NODE, ORIGIN, NEXT = range(3)  # of `links`; NEXT chains the new items of one origin
INNER, CONTEXT = range(2)  # of `values`
ITEMS, WAITING, PENDING = range(3)  # of `columns`: where its two parts start; its chain's head
MARK, NEED, PREDICTED, INSIDE = range(4)  # of `by_symbol`; MARK if it can begin with the word
FULL = -1.0  # in place of a probability, when the chart has no room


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

    links: Ints  # [entry, field]
    values: Floats  # [entry, field]
    columns: Longs  # [column, field]
    by_symbol: Floats  # [symbol, field]; all 0 between words
    touched: Ints  # the symbols whose INSIDE is not 0
    slots: Ints  # [node]: the first pending item that has it, or -1


@inline_kernel
def push(chart: EarleyChart, top: int, node: int, origin: int, inner: float, context: float) -> int:
    """Past the chart's end, entries fall on its last row; callers then see that it is full."""
    row = min(top, len(chart.links) - 1)
    chart.links[row, NODE], chart.links[row, ORIGIN] = node, origin
    chart.values[row, INNER], chart.values[row, CONTEXT] = inner, context
    return row + 1


@inline_kernel
def goes_on(trie: Trie, node: int) -> bool:
    return trie.children[node] < trie.children[node + 1]


@inner_kernel
def stack_waiting(trie: Trie, chart: EarleyChart, column: int) -> int:
    """Stack each item's next steps over marked symbols, and add to the NEED of those symbols."""
    state, links, values = chart.by_symbol, chart.links, chart.values
    top = chart.columns[column, WAITING]
    for item in range(chart.columns[column, ITEMS], top):
        node, inner, context = links[item, NODE], values[item, INNER], values[item, CONTEXT]
        for child in range(trie.children[node], trie.children[node + 1]):
            if state[trie.symbol[child], MARK]:
                state[trie.symbol[child], NEED] += context * inner * trie.mass[child]
                top = push(chart, top, child, links[item, ORIGIN], inner, context)
    return top


@inline_kernel
def predict_below(below: Closure, state: Floats, symbol: int) -> None:
    """Hand a symbol's NEED down to the marked nonterminals that it can begin with."""
    need = state[symbol, NEED]
    for entry in range(below.offsets[symbol], below.offsets[symbol + 1]):
        if state[below.symbols[entry], MARK]:
            state[below.symbols[entry], PREDICTED] += need * below.weights[entry]


@inline_kernel
def stack_starting(trie: Trie, chart: EarleyChart, column: int, symbol: int, top: int) -> int:
    """Stack the productions of predicted nonterminals that start with a symbol and go on."""
    for node in range(trie.starting[symbol], trie.starting[symbol + 1]):
        context = chart.by_symbol[trie.lhs[node], PREDICTED]
        if context and goes_on(trie, node):
            top = push(chart, top, node, column, 1.0, context)
    return top


@inner_kernel
def predict(trie: Trie, chart: EarleyChart, column: int, word: int) -> float:
    """The probability of the next word; stacks what waits for a symbol that can begin with it."""
    corners, state = trie.left_corners, chart.by_symbol
    first, last = corners.offsets[word], corners.offsets[word + 1]
    for symbol in corners.symbols[first:last]:
        state[symbol, MARK] = 1.0
    state[trie.start, NEED] = 1.0 if column == 0 else 0.0
    top, probability = stack_waiting(trie, chart, column), 0.0
    for entry in range(first, last):
        symbol = corners.symbols[entry]
        if state[symbol, NEED] > 0:
            probability += state[symbol, NEED] * corners.weights[entry]
            predict_below(trie.predictions, state, symbol)
    state[word, PREDICTED] = probability
    for symbol in corners.symbols[first:last]:
        if state[symbol, PREDICTED]:
            top = stack_starting(trie, chart, column, symbol, top)
    for symbol in corners.symbols[first:last]:
        state[symbol, MARK] = state[symbol, NEED] = state[symbol, PREDICTED] = 0.0
    chart.columns[column + 1, ITEMS] = top
    return probability if top < len(chart.links) else FULL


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


@inner_kernel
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


@inner_kernel
def advance(trie: Trie, chart: EarleyChart, origin: int, top: int) -> int:
    """Stack as pending items what waited at `origin` for a symbol that has now finished."""
    links, values, columns = chart.links, chart.values, chart.columns
    for entry in range(columns[origin, WAITING], columns[origin + 1, ITEMS]):
        node, began = links[entry, NODE], links[entry, ORIGIN]
        inner = values[entry, INNER] * chart.by_symbol[trie.symbol[node], INSIDE]
        if inner:
            top = push(chart, top, node, began, inner, values[entry, CONTEXT])
            links[top - 1, NEXT], columns[began, PENDING] = columns[began, PENDING], top - 1
    return top


@inner_kernel
def keep_unfinished(trie: Trie, chart: EarleyChart, first: int, top: int) -> int:
    """Close up the items from `first` to `top` that can go on. Returns the new top."""
    links, values, kept = chart.links, chart.values, first
    for item in range(first, top):
        node, inner = links[item, NODE], values[item, INNER]
        if inner and goes_on(trie, node):
            kept = push(chart, kept, node, links[item, ORIGIN], inner, values[item, CONTEXT])
    return kept


@inner_kernel
def complete(trie: Trie, chart: EarleyChart, column: int, word: int, probability: float) -> bool:
    """Read the word, and stack the next column's items. False if the chart is full."""
    columns = chart.columns
    top = first = columns[column + 1, ITEMS]
    for origin in range(column + 1):
        columns[origin, PENDING] = -1
    for origin in range(column, -1, -1):
        touched = finish_pending(trie, chart, origin)
        if origin == column:
            touched = finish(trie, chart, word, 1 / probability, touched)
        if not touched:
            continue
        top = advance(trie, chart, origin, top)
        for symbol in chart.touched[:touched]:
            chart.by_symbol[symbol, INSIDE] = 0.0
        if top == len(chart.links):
            return False
    columns[column + 1, WAITING] = keep_unfinished(trie, chart, first, top)
    return True


@entry_kernel
def read(
    trie: Trie, chart: EarleyChart, words: Ints, starts: Longs, ends: Longs, probabilities: Floats
) -> int:
    """Fill in each word's probability given those before it in its span; a word below 0 has none.

    A span reuses the columns that it shares with the one before. Returns how many spans were read
    before the chart was full.
    """
    previous = parsed = 0
    for span, start in enumerate(starts):
        length = ends[span] - start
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
    return len(starts)
