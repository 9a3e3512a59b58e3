"""The engine for small alphabets: one straight-line program, run on many spans at once."""
