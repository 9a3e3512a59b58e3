# Refining a given grammar by EM and EXPAND (Bockhorst & Craven 2001).


use rule train as fit_em with:
    """Fit the starting grammar's probabilities to the training folds, by EM alone."""
    input:
        grammar=PLAN.file("grammar"),
        corpus=PLAN.parsed("corpus"),
        negatives=PLAN.parsed("negatives"),
        folds=PLAN.folds,
        checked=PLAN.checked,
        kernels=PLAN.kernels,
    output:
        grammars=directory(f"{VARIANT}/{{step,fit_em}}/{{job}}"),


use rule train as expand with:
    """Split nonterminals by context, a step at a time, refitting by EM after each."""
    input:
        grammar=PLAN.file("grammar"),
        fitted=PLAN.outputs_of("fit_em", given="steps"),
        corpus=PLAN.parsed("corpus"),
        negatives=PLAN.parsed("negatives"),
        folds=PLAN.folds,
        checked=PLAN.checked,
        kernels=PLAN.kernels,
    output:
        grammars=directory(f"{VARIANT}/{{step,expand}}/{{job}}"),


use rule score as score_refinement with:
    """Score each held-out sequence before EXPAND and after each step, and pool the folds."""
    input:
        grammar=PLAN.file("grammar"),
        fitted=PLAN.outputs_of("fit_em"),
        expanded=PLAN.outputs_of("expand"),
        kept=PLAN.kept_grammar,
        corpus=PLAN.parsed("corpus"),
        negatives=PLAN.parsed("negatives"),
        folds=PLAN.folds,
    output:
        scores=directory(f"{VARIANT}/{{step,score_refinement}}"),


use rule plot as plot_roc with:
    """Draw the ROC curves, the AUC after each step, and some parses."""
    wildcard_constraints:
        experiment=PLAN.plotted_by("plot_roc"),
    localrule: True
    params:
        script="plot_roc",
        code=PLAN.code("plot_roc"),
