# The genetic algorithm (Keller & Lutz 1997).


use rule train as evolve with:
    """Evolve the weights of a grammar that has every rule in Chomsky normal form."""
    input:
        corpus=PLAN.parsed("corpus"),
        folds=PLAN.folds,
        sample=PLAN.sample,
        checked=PLAN.checked,
        kernels=PLAN.kernels,
    output:
        grammars=directory(f"{VARIANT}/{{step,evolve}}/{{job}}"),
