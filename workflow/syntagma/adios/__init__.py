"""MEX and ADIOS (Solan 2006): patterns, equivalence classes and a grammar from raw sequences."""

from syntagma.adios.learner import distil, learn, learn_cohort
from syntagma.adios.matrix import PathMatrix, path_matrix
from syntagma.adios.model import LearnedUnit, Model
from syntagma.adios.motifs import MexMotif, find_motifs
from syntagma.adios.rules import to_grammar
from syntagma.adios.settings import AdiosSettings

__all__ = [
    "AdiosSettings",
    "LearnedUnit",
    "MexMotif",
    "Model",
    "PathMatrix",
    "distil",
    "find_motifs",
    "learn",
    "learn_cohort",
    "path_matrix",
    "to_grammar",
]
