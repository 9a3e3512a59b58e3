"""`learn`: a grammar from raw sequences, of the kind that they need."""
