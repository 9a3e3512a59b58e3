"""Inside and outside as matrix products, one width of one sentence at a time.

The products are written out because most are tiny and strided, and BLAS starts its own threads.
"""

import math
from typing import NamedTuple

from syntagma.base.arrays import Floats
from syntagma.base.jit import entry_kernel, inline_kernel, inner_kernel
from syntagma.chart.requests import SAFE, Sentences
from syntagma.chart.simd import (
    VECTOR_BYTES,
    load,
    load_one,
    multiply_add,
    repeat,
    store,
    transpose_block,
)

VECTOR = VECTOR_BYTES // 8
_DEPTH = 64  # so many rows of the right factor, a vector wide, stay in the first cache

Matrix = tuple[Floats, int, int]  # an array, the first entry, and the step between rows


class Tensors(NamedTuple):
    """A grammar as flat arrays. A last axis of parents is padded to `padded` nonterminals."""

    size: int
    padded: int
    square: int  # size², plus room for a row's padding and to keep rows apart in the cache
    root: int
    by_parent: Floats  # [parent, left, right]
    by_children: Floats  # [left, right, parent]
    lexicon: Floats  # [terminal, parent]
    masses: Floats  # [parent]: of its lexical rules, or 1 where it has none


class Workspace(NamedTuple):
    inside: Floats  # [width - 1, start, nonterminal]
    scales: Floats  # [token]: what its lexical probabilities were divided by
    pairs: Floats  # [span, left, right]: summed over split points; spans go width by width
    outside: Floats  # this and the rest are empty unless counts are wanted
    parents: Floats  # [span, nonterminal]: `outside`, in the order of `pairs`
    slopes: Floats  # [start, left, right]: the outside values of one width's pairs
    transposed: Floats


@inline_kernel
def _product(
    out: Matrix, a: Matrix, a_step: int, b: Matrix, shape: tuple[int, int, int], add: bool
) -> None:
    """out (+)= a @ b, for (rows, depth, columns); `a_step` is the step along a row of `a`.

    Whole vectors are written. The last columns go first, so a row may run over into the next.
    """
    rows, depth, columns = shape
    for low in range(0, depth, _DEPTH):
        for column in range((columns - 1) // VECTOR * VECTOR, -1, -VECTOR):
            for row in range(0, rows, 2):
                second = 1 if row + 1 < rows else 0
                at_out = out[1] + row * out[2] + column
                upper = lower = repeat(b[0], 0.0)
                if add or low > 0:
                    upper, lower = load(out[0], at_out), load(out[0], at_out + second * out[2])
                at_a, at_b = a[1] + row * a[2] + low * a_step, b[1] + low * b[2] + column
                for _ in range(min(_DEPTH, depth - low)):
                    right = load(b[0], at_b)
                    upper = multiply_add(load_one(a[0], at_a), right, upper)
                    lower = multiply_add(load_one(a[0], at_a + second * a[2]), right, lower)
                    at_a += a_step
                    at_b += b[2]
                store(out[0], at_out, upper)
                store(out[0], at_out + second * out[2], lower)


@inner_kernel
def _read_tokens(
    grammar: Tensors, text: Sentences, first: int, length: int, work: Workspace
) -> None:
    """Fill the spans of one token, and note each one's scale."""
    padded, inside = grammar.padded, work.inside
    for start in range(length):
        token, scale = text.tokens[first + start], 0.0
        for parent in range(padded):
            value = 0.0
            for match in range(text.match_offsets[token], text.match_offsets[token + 1]):
                value += grammar.lexicon[text.matches[match] * padded + parent]
            inside[start * padded + parent] = value
            scale = max(scale, value / grammar.masses[parent])
        # No larger a factor: scaled values stay below those of a token that matched everything.
        work.scales[start] = scale
        for parent in range(padded if scale > 0 else 0):
            inside[start * padded + parent] /= scale


@inner_kernel
def _inside(grammar: Tensors, length: int, work: Workspace) -> None:
    size, padded, inside = grammar.size, grammar.padded, work.inside
    layer, square, spans = length * padded, grammar.square, 0
    for width in range(2, length + 1):
        starts = length - width + 1
        for start in range(starts):
            pair = work.pairs, (spans + start) * square, size
            rights = inside, (width - 2) * layer + (start + 1) * padded, padded - layer
            _product(
                pair, (inside, start * padded, 1), layer, rights, (size, width - 1, padded), False
            )
        out, pairs = (inside, (width - 1) * layer, padded), (work.pairs, spans * square, square)
        _product(out, pairs, 1, (grammar.by_children, 0, padded), (starts, size**2, padded), False)
        spans += starts if len(work.outside) > 0 else 0


@inner_kernel
def _outside(grammar: Tensors, length: int, seed: float, work: Workspace, binary: Floats) -> None:
    size, padded, inside, outside = grammar.size, grammar.padded, work.inside, work.outside
    layer, square = length * padded, grammar.square
    for cell in range(0, length * layer, VECTOR):
        store(outside, cell, repeat(outside, 0.0))
    outside[(length - 1) * layer + grammar.root] = seed
    n_spans = spans = length * (length - 1) // 2
    for width in range(length, 1, -1):
        starts = length - width + 1
        spans -= starts
        for cell in range(0, starts * padded, VECTOR):
            store(work.parents, spans * padded + cell, load(outside, (width - 1) * layer + cell))
        parents, rules = (work.parents, spans * padded, padded), (grammar.by_parent, 0, square)
        _product((work.slopes, 0, square), parents, 1, rules, (starts, size, size**2), False)
        for start in range(starts):
            left, right = start * padded, (width - 2) * layer + (start + 1) * padded
            shape, back = (width - 1, size, padded), padded - layer
            slopes = work.slopes, start * square, size
            _product((outside, right, back), (inside, left, layer), 1, slopes, shape, True)
            _transpose(work.slopes, start * square, work.transposed, size, padded)
            slopes = work.transposed, 0, padded
            _product((outside, left, layer), (inside, right, back), 1, slopes, shape, True)
    pairs = work.pairs, 0, square
    _product(
        (binary, 0, square),
        (work.parents, 0, 1),
        padded,
        pairs,
        (size, n_spans, size**2),
        True,
    )


@inline_kernel
def _transpose(source: Floats, first: int, target: Floats, size: int, padded: int) -> None:
    for row in range(0, size, 4):
        for column in range(0, size, 4):
            corner = first + column * size + row
            transpose_block(source, corner, size, target, row * padded + column, padded)


@inner_kernel
def _count_tokens(
    grammar: Tensors, text: Sentences, first: int, length: int, work: Workspace, lexical: Floats
) -> None:
    padded = grammar.padded
    for start in range(length):
        token = text.tokens[first + start]
        for match in range(text.match_offsets[token], text.match_offsets[token + 1]):
            for parent in range(grammar.size):
                cell = text.matches[match] * padded + parent
                share = grammar.lexicon[cell] / work.scales[start]
                lexical[cell] += share * work.outside[start * padded + parent]


@entry_kernel
def sum_sentences(
    grammar: Tensors,
    text: Sentences,
    work: Workspace,
    bits: Floats,
    binary: Floats,
    lexical: Floats,
) -> None:
    """Each sentence's bits, or NaN if underflow may have spoilt them.

    Unless `work.outside` is empty, adds the log likelihood's slopes to `binary`, laid out as
    `by_parent`, and the lexical rules' counts to `lexical`, laid out as `lexicon`.
    """
    padded = grammar.padded
    for sentence in range(len(bits)):
        first, length = text.starts[sentence], text.ends[sentence] - text.starts[sentence]
        _read_tokens(grammar, text, first, length, work)
        _inside(grammar, length, work)
        total, scale = work.inside[(length - 1) * length * padded + grammar.root], 0.0
        for start in range(length):
            scale += math.log2(work.scales[start]) if work.scales[start] > 0 else -math.inf
        if total <= SAFE:
            bits[sentence] = math.nan if scale > -math.inf else scale
            continue
        bits[sentence] = math.log2(total) + scale
        if len(work.outside) > 0:
            _outside(grammar, length, text.weights[sentence] / total, work, binary)
            _count_tokens(grammar, text, first, length, work, lexical)
