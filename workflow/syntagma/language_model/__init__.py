"""Next-word models that share one vocabulary, and grammaticality judgements."""
