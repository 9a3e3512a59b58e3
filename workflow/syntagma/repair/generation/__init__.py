"""Hypotheses for one failed sentence (Kiyono & Tsujii 1994, sections 2.1 and 2.2)."""
