# Learning and refining where the corpus's trees or base pairs are known.


use rule train as refine_treebank with:
    """Count a treebank's rules, and split their labels into subtypes."""
    input:
        corpus=PLAN.parsed("corpus"),
        folds=PLAN.folds,
        checked=PLAN.checked,
        kernels=PLAN.kernels,
    output:
        grammars=directory(f"{VARIANT}/{{step,refine_treebank}}/{{job}}"),


use rule train as expand_known with:
    """Split a given grammar's nonterminals by context, on the parses that agree with the corpus."""
    input:
        grammar=PLAN.file("grammar"),
        corpus=PLAN.parsed("corpus"),
        folds=PLAN.folds,
        checked=PLAN.checked,
        kernels=PLAN.kernels,
    output:
        grammars=directory(f"{VARIANT}/{{step,expand_known}}/{{job}}"),


use rule score as score_structures with:
    """Compare held-out structures with those that the grammar finds, before and after refinement."""
    input:
        learned=PLAN.outputs_of("refine_treebank", "expand_known"),
        corpus=PLAN.parsed("corpus"),
        folds=PLAN.folds,
        test=PLAN.parsed("test"),
    output:
        scores=directory(f"{VARIANT}/{{step,score_structures}}"),
