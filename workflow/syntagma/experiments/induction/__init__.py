"""One evaluation for every method that learns a grammar from nothing."""

from syntagma.experiments.induction.learner import Assessed, Draft, Learned, Learner
from syntagma.experiments.induction.protocol import learner_method

__all__ = ["Assessed", "Draft", "Learned", "Learner", "learner_method"]
