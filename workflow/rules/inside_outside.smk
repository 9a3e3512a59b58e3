# The methods `train` and `inside-outside`: EM that changes no production.


use rule train as fit_grammar with:
    """Fit a given grammar's probabilities."""
    input:
        grammar=PLAN.file("grammar"),
        corpus=PLAN.parsed("corpus"),
        folds=PLAN.folds,
        sample=PLAN.sample,
        checked=PLAN.checked,
        kernels=PLAN.kernels,
    output:
        grammars=directory(f"{VARIANT}/{{step,fit_grammar}}/{{job}}"),


use rule train as fit_dense with:
    """Fit a grammar of every possible rule from random starts, and keep the likeliest."""
    input:
        corpus=PLAN.parsed("corpus"),
        folds=PLAN.folds,
        sample=PLAN.sample,
        checked=PLAN.checked,
        kernels=PLAN.kernels,
    output:
        grammars=directory(f"{VARIANT}/{{step,fit_dense}}/{{job}}"),
