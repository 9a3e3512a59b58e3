"""Refining a grammar's structure by EM, EXPAND and MERGE (Bockhorst & Craven 2001)."""

from syntagma.refine.loop import refine
from syntagma.refine.result import Refinement
from syntagma.refine.settings import Settings

__all__ = ["Refinement", "Settings", "refine"]
