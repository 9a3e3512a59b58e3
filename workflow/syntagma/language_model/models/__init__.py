"""The next-word models, which share the vocabulary of `text.py`."""
