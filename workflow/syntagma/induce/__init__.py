"""`learn`: a grammar from raw sequences, of the kind that they need."""

KINDS = ("rules", "family", "language")
EFFORT = 4  # searches by default; a language merges several learners for each
