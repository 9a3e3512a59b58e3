"""Finding the words in text that has no spaces.

A segmentation is one flag for each letter of a corpus, set where a word starts.
"""
