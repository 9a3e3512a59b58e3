"""Repairing a grammar from its parse failures (Kiyono & Tsujii 1994)."""

from syntagma.repair.diagnose import Census, Hypotheses, diagnose
from syntagma.repair.filters import RepairSettings
from syntagma.repair.mend import Mended, accept, mend
from syntagma.repair.warming import warm_up

__all__ = [
    "Census",
    "Hypotheses",
    "Mended",
    "RepairSettings",
    "accept",
    "diagnose",
    "mend",
    "warm_up",
]
