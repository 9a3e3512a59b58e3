"""The language learner: word classes and phrases from the raw sentences of an open language."""
