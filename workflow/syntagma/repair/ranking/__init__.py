"""A corpus's hypotheses as one graph, and what speaks for each."""
