# Telling labelled sequences apart by their patterns.


use rule train as classify with:
    """Count one kind of pattern, and predict each fold's classes from the other folds."""
    input:
        corpus=PLAN.parsed("corpus"),
        folds=PLAN.folds,
        checked=PLAN.checked,
        kernels=PLAN.kernels,
    output:
        predictions=directory(f"{VARIANT}/{{step,classify}}/{{job}}"),


use rule score as score_classes with:
    """Compare the predictions with the labels."""
    input:
        predictions=PLAN.outputs_of("classify"),
    output:
        scores=directory(f"{VARIANT}/{{step,score_classes}}"),
