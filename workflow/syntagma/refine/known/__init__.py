"""Refining a grammar on sequences whose trees or base pairs are known."""
