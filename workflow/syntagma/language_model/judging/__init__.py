"""Choosing the grammatical one of several sentences."""
