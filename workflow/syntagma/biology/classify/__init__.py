"""Classifying sequences by their patterns (Solan 2006, section 4.2.1.1)."""
