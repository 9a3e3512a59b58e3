"""A grammar's exact next-word probabilities, from a left-to-right parse."""
