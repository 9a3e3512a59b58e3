"""The grammars that a search can start from."""
