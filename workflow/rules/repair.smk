# Finding the rules and words that a grammar lacks (Kiyono & Tsujii 1994).


use rule train as rank_hypotheses with:
    """Rank the productions that would let the failed sentences parse."""
    input:
        grammar=PLAN.file("grammar"),
        corpus=PLAN.parsed("corpus"),
        sample=PLAN.sample,
        correct=PLAN.file("correct"),
        checked=PLAN.checked,
        kernels=PLAN.kernels,
    output:
        tables=directory(f"{VARIANT}/{{step,rank_hypotheses}}/{{job}}"),


use rule train as mend with:
    """Add the best hypotheses of the training folds to the grammar, and refit it."""
    input:
        grammar=PLAN.file("grammar"),
        corpus=PLAN.parsed("corpus"),
        folds=PLAN.folds,
        sample=PLAN.sample,
        checked=PLAN.checked,
        kernels=PLAN.kernels,
    output:
        grammars=directory(f"{VARIANT}/{{step,mend}}/{{job}}"),


use rule score as score_coverage with:
    """Count the held-out sentences that parse, before and after mending."""
    input:
        grammar=PLAN.file("grammar"),
        repairs=PLAN.outputs_of("rank_hypotheses", "mend"),
        grammars=PLAN.grammars,
        corpus=PLAN.parsed("corpus"),
        folds=PLAN.folds,
        sample=PLAN.sample,
    output:
        scores=directory(f"{VARIANT}/{{step,score_coverage}}"),
