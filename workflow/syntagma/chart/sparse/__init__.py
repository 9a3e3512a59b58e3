"""The engine for any grammar: shared prefixes, live items only, and numbers of unlimited range."""
