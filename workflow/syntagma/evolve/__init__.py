"""Keller and Lutz's genetic algorithm (1997), which evolves the weights of a covering grammar."""
