"""Measuring grammars: folds, ROC curves, and precision and recall against a teacher."""
