"""A grammar under search: its counted productions, their cost in bits, and the corpus's trees."""
