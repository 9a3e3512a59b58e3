"""The engine for dense grammars in Chomsky normal form: the chart as matrix products."""
