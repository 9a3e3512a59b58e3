"""One LSTM layer under a softmax (Hochreiter & Schmidhuber 1997), and its gradient.

Its work is matrix products, so it is NumPy rather than a kernel. Arrays are [time, sentence, ...].
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from syntagma.base.arrays import Bools, Ints

Reals = NDArray[np.floating]


class RecurrentNetwork(NamedTuple):
    """The columns of `entry`, `loop` and `bias` are the new content, then three gates."""

    embeddings: Reals
    entry: Reals
    loop: Reals
    bias: Reals
    output: Reals
    output_bias: Reals


class Dropout(NamedTuple):
    """Factors for the input and for the hidden state."""

    inputs: Reals | float = 1.0
    hidden: Reals | float = 1.0


class Trace(NamedTuple):
    inputs: Reals
    gates: Reals
    cells: Reals
    hidden: Reals
    probabilities: Reals


def random_network(
    features: int, width: int, counts: Reals, random: np.random.Generator
) -> RecurrentNetwork:
    """It starts by predicting outputs in proportion to `counts`."""
    embedding = width // 2
    weights = (
        random.normal(0, 0.2, (features, embedding)),
        random.normal(0, embedding**-0.5, (embedding, 4 * width)),
        random.normal(0, 0.5 * width**-0.5, (width, 4 * width)),
        np.zeros(4 * width),
        random.normal(0, 0.05, (width, len(counts))),
        np.log(counts),
    )
    return RecurrentNetwork(*(array.astype(np.float32) for array in weights))


def rows(array: Reals) -> Reals:
    return array.reshape(-1, array.shape[-1])


def forward(network: RecurrentNetwork, features: Ints, dropout: Dropout) -> Trace:
    """Each input is the sum of its features' embeddings."""
    (steps, sentences, _), width = features.shape, len(network.loop)
    inputs = network.embeddings[features].sum(axis=2) * dropout.inputs
    gates = (rows(inputs) @ network.entry + network.bias).reshape(steps, sentences, 4, width)
    cells, hidden = np.zeros((2, steps + 1, sentences, width), dtype=gates.dtype)
    for step, now in enumerate(gates):
        now += (hidden[step] @ network.loop).reshape(now.shape)
        np.tanh(now, out=now)
        now[:, 1:] = 0.5 * now[:, 1:] + 0.5
        content, keep, write, show = now.swapaxes(0, 1)
        cells[step + 1] = keep * cells[step] + write * content
        hidden[step + 1] = show * np.tanh(cells[step + 1])
    scores = rows(hidden[1:] * dropout.hidden) @ network.output + network.output_bias
    scores = np.exp(scores - scores.max(axis=1, keepdims=True))
    return Trace(inputs, gates, cells, hidden, scores / scores.sum(axis=1, keepdims=True))


def gradient(
    network: RecurrentNetwork, features: Ints, targets: Ints, scored: Bools, dropout: Dropout
) -> RecurrentNetwork:
    """Of minus the log probability of the scored targets, by backpropagation through time."""
    inputs, gates, cells, hidden, errors = forward(network, features, dropout)
    errors[np.arange(targets.size), targets.ravel()] -= 1
    errors[~scored.ravel()] = 0
    from_output = (errors @ network.output.T).reshape(hidden[1:].shape) * dropout.hidden
    squashed, slopes = np.tanh(cells[1:]), np.empty_like(gates)
    of_hidden, of_cell = np.zeros_like(hidden[:2])
    for step in reversed(range(len(gates))):
        content, keep, write, show = gates[step].swapaxes(0, 1)
        of_hidden = of_hidden + from_output[step]
        of_cell = of_cell + of_hidden * show * (1 - squashed[step] ** 2)
        slopes[step, :, 0] = of_cell * write * (1 - content**2)
        slopes[step, :, 1] = of_cell * cells[step] * 2 * keep * (1 - keep)
        slopes[step, :, 2] = of_cell * content * 2 * write * (1 - write)
        slopes[step, :, 3] = of_hidden * squashed[step] * 2 * show * (1 - show)
        of_cell = of_cell * keep
        of_hidden = slopes[step].reshape(len(of_cell), -1) @ network.loop.T
    slopes = slopes.reshape(targets.size, -1)
    of_inputs = (slopes @ network.entry.T).reshape(inputs.shape) * dropout.inputs
    starts = np.arange(0, features.size + 1, features.shape[2])
    uses = sparse.csc_array(
        (np.ones(features.size, dtype=slopes.dtype), features.ravel(), starts),
        shape=(len(network.embeddings), targets.size),
    )
    return RecurrentNetwork(
        embeddings=uses @ rows(of_inputs),
        entry=rows(inputs).T @ slopes,
        loop=rows(hidden[:-1]).T @ slopes,
        bias=slopes.sum(axis=0),
        output=rows(hidden[1:] * dropout.hidden).T @ errors,
        output_bias=errors.sum(axis=0),
    )
