"""The family learner: a consensus structure and its grammar, from unaligned RNA or DNA."""
