"""The search for the rules with the shortest description, for small and exact languages."""
