# ADIOS, with a cohort of learners on permutations of the corpus (Solan 2006).


use rule train as adios_learners with:
    """Run a batch of learners, each in its own order, and write each one's grammar."""
    input:
        corpus=PLAN.parsed("corpus"),
        folds=PLAN.folds,
        sample=PLAN.sample,
        classes=PLAN.file("classes"),
        checked=PLAN.checked,
        kernels=PLAN.kernels,
    output:
        grammars=directory(f"{VARIANT}/{{step,adios_learners}}/{{job}}"),


use rule train as merge_cohort with:
    """Mix the grammars of a training set's learners into one."""
    input:
        learners=PLAN.outputs_of("adios_learners"),
    output:
        grammar=f"{VARIANT}/{{step,merge_cohort}}/{{job}}.pcfg",
