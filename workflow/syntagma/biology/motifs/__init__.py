"""Motifs in DNA, RNA and protein: MEX's words and the over-represented ones, ranked and folded."""
