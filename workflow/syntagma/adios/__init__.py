"""MEX and ADIOS (Solan 2006): patterns, equivalence classes and a grammar from raw sequences."""

from syntagma.adios.learner import distil, learn, learn_cohort
from syntagma.adios.matrix import PathMatrix, path_matrix
from syntagma.adios.model import Model, Unit
from syntagma.adios.motifs import Motif, find_motifs
from syntagma.adios.rules import to_grammar
from syntagma.adios.settings import Settings

__all__ = [
    "Model",
    "Motif",
    "PathMatrix",
    "Settings",
    "Unit",
    "distil",
    "find_motifs",
    "learn",
    "learn_cohort",
    "path_matrix",
    "to_grammar",
]
