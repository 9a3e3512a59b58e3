"""How unlike its nonterminal a context behaves. Counts have productions on the last axis."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.special import gammaln, rel_entr

from syntagma.base.arrays import Floats

# How many uses of a nonterminal it takes to outweigh the belief that a context is like the rest.
CONCENTRATION = 10.0


def chi_squared(observed: Floats, distribution: Floats) -> Floats:
    """Bockhorst & Craven 2001, section 4.2."""
    expected = distribution * observed.sum(axis=-1, keepdims=True)
    return ((observed - expected) ** 2 / expected).sum(axis=-1)


def weighted_kl(observed: Floats, distribution: Floats) -> Floats:
    """The bits wasted by coding the context with `distribution` (section 4.2)."""
    expected = distribution * observed.sum(axis=-1, keepdims=True)
    return rel_entr(observed, expected).sum(axis=-1) / np.log(2)


def evidence(observed: Floats, total: Floats) -> Floats:
    """The log Bayes factor, in bits, for `observed` and the rest of `total` being drawn apart.

    Each distribution is integrated out under a Dirichlet prior around the pooled one. Chance
    differences then score below zero at any sample size, where KL grows with the productions.
    """
    prior = CONCENTRATION * (total + 1 / len(total)) / (total.sum() + 1)

    def marginal(counts: Floats) -> Floats:
        normaliser = gammaln(CONCENTRATION) - gammaln(CONCENTRATION + counts.sum(axis=-1))
        return normaliser + (gammaln(prior + counts) - gammaln(prior)).sum(axis=-1)

    rest = np.maximum(total - observed, 0)
    return (marginal(observed) + marginal(rest) - marginal(total)) / np.log(2)


def _smoothed(
    measure: Callable[[Floats, Floats], Floats], observed: Floats, total: Floats
) -> Floats:
    """The paper adds 1 to the observed counts.

    Unless the expected ones get it too, the most unusual contexts are simply the least used.
    """
    expected = np.outer(observed.sum(axis=1), total / max(total.sum(), 1e-300)) + 1
    return measure(observed + 1, expected / expected.sum(axis=1, keepdims=True))


# Each scores rows of counts against the total that they are part of.
MEASURES: dict[str, Callable[[Floats, Floats], Floats]] = {
    "evidence": evidence,
    "chi2": partial(_smoothed, chi_squared),
    "kl": partial(_smoothed, weighted_kl),
}
