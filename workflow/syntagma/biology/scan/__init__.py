"""`scan`: a grammar's hits in a genome."""
