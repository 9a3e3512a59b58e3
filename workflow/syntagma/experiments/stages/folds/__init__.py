"""The rule `split_folds`: a module, with a function `split`, for each thing that is split."""
