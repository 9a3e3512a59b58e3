"""The engine for grammars whose phrases choose their two children independently."""
