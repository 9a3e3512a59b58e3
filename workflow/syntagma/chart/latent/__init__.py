"""The engine for grammars whose nonterminals are subtypes of a few categories."""
