"""The report's words for the summary's labels and metrics."""

HEURISTICS = {"evidence": "evidence", "chi2": "χ²", "kl": "weighted KL", "random": "random steps"}

LABELS = {
    "refine": {"before": "EM alone", "after": "EM, then refined"}
    | {f"after {name}": f"EM, then refined by {words}" for name, words in HEURISTICS.items()},
    "learn": {"before": "rules counted", "after": "counted, then refined"},
    "repair": {"before": "before mending", "after": "after mending"},
    "segment": {
        "": "the words found",
        "letters": "single letters, for comparison",
        "true words": "the true words, for comparison",
        "zip": "ZIP, for comparison",
    }
    | {f"alpha={alpha}": f"words at significance {alpha}" for alpha in (0.001, 0.01, 0.1, 0.5, 1)},
}

HEADINGS = {
    "auc": "AUC",
    "f1": "F1",
    "labelled_pooled_f1": "labelled F1",
    "q": "Q",
    "gp": "global plausibility",
    "left_branching_f1": "left-branching F1",
    "right_branching_f1": "right-branching F1",
    "hairpin_f1": "one-hairpin F1",
    "training_f1": "training F1",
    "training_left_branching_f1": "left-branching, training",
    "training_right_branching_f1": "right-branching, training",
    "boundary_f1": "boundary F1",
    "token_f1": "token F1",
    "lexicon_f1": "lexicon F1",
    "held_out_bits": "held-out bits",
    "difference": "what is different there",
}

MEANINGS = {
    "auc": "the chance that a held-out positive outscores a negative; 0.5 is guessing",
    "f1": "the harmonic mean of precision and recall",
    "left_branching_f1": "that of trees like (((a b) c) d), which need no grammar",
    "right_branching_f1": "that of trees like (a (b (c d)))",
    "hairpin_f1": "that of folding each sequence in half, which needs no grammar",
    "bits_per_base": "the cost of held-out sequences, not counting their ends as tokens",
    "positions": "the columns that most of the family fills",
    "bits_per_token": "the cost of held-out sequences; lower is better",
    "grammar_bits": "bits a token on accepted sequences with no new word, as for the n-gram models",
    "description_bits": "the bits to write the grammar, and the corpus with it",
    "rules": "the productions of the learned grammar",
    "teacher_rules": "those of the grammar that made the sentences",
    "compression": "the size of the learned description over that of the corpus",
    "coded_compression": "the same, with shorter codes for commoner symbols",
    "success": "the share of runs with exactly the teacher's sentences, up to the length checked",
    "evaluations": "passes over the sentences",
    "parameters": "the weights that the search could set",
    "shuffled_coverage": "the coverage of the same words in random order; lower is better",
    "instances": "uses of a hypothesis in the analysis of a failed sentence",
    "instances_deleted": "those that a rival beat",
    "hypotheses_at_one": "those of plausibility 1",
    "hypotheses_at_zero": "those of plausibility 0",
    "cycles": "rounds until the plausibilities settled",
    "boundary_f1": "agreement with the true spaces",
    "token_f1": "with the true words in place",
    "lexicon_f1": "with the list of different words",
    "error": "wrong spaces a letter",
    "entropy": "bits a letter when words are coded one by one",
    "hits_by_chance": "the hits expected in as much shuffled sequence",
}


def heading(column: str) -> str:
    return HEADINGS.get(column, column.replace("_", " "))
