# `learn`: searches for the grammar that describes the corpus in the fewest bits.


use rule train as search_rules with:
    """Run a batch of searches, each from its own start."""
    input:
        corpus=PLAN.parsed("corpus"),
        folds=PLAN.folds,
        sample=PLAN.sample,
        given=PLAN.file("from"),
        checked=PLAN.checked,
        kernels=PLAN.kernels,
    output:
        grammars=directory(f"{VARIANT}/{{step,search_rules}}/{{job}}"),


use rule train as keep_shortest with:
    """Of a training set's searches, keep the grammar with the shortest description."""
    input:
        searches=PLAN.outputs_of("search_rules"),
    output:
        grammar=f"{VARIANT}/{{step,keep_shortest}}/{{job}}.pcfg",
    localrule: True
    threads: 1
