"""The scoring rules, which measure the grammars that the training rules wrote."""
