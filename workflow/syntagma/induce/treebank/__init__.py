"""Learning a grammar from sentences whose trees are known."""
