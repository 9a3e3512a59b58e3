"""The engine for a family's grammar, whose states follow the columns of an alignment."""
