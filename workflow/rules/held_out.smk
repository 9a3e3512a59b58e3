# One evaluation for every method that learns a grammar, so that their figures compare.


use rule score as score_held_out with:
    """Score each learned grammar on its held-out fold, the test file or the teacher's sentences."""
    input:
        learned=PLAN.outputs_of(
            "search_rules",
            "align_family",
            "distil_cohort",
            "adios_learners",
            "evolve",
            "fit_grammar",
            "fit_dense",
        ),
        kept=PLAN.kept_grammar,
        corpus=PLAN.parsed("corpus"),
        folds=PLAN.folds,
        sample=PLAN.sample,
        test=PLAN.parsed("test"),
        negatives=PLAN.parsed("negatives"),
    output:
        scores=directory(f"{VARIANT}/{{step,score_held_out}}"),


use rule plot as plot_learners with:
    """Draw precision against recall, coverage, and the learned grammar at work."""
    wildcard_constraints:
        experiment=PLAN.plotted_by("plot_learners"),
    localrule: True
    params:
        script="plot_learners",
        code=PLAN.code("plot_learners"),
