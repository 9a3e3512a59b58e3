"""One search over the moves of all the papers, under one description length."""
