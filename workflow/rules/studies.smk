# The papers' special studies, each a module of syntagma/experiments/studies.


use rule train as run_study with:
    """Run a study, or a batch of its trials."""
    input:
        unpack(PLAN.all_parsed),
        files=PLAN.file(),
        checked=PLAN.checked,
        kernels=PLAN.kernels,
    output:
        tables=directory(f"{VARIANT}/{{step,run_study}}/{{job}}"),
    params:
        module=PLAN.module,
        code=PLAN.code(module=PLAN.module),


use rule score as score_study with:
    """Join a study's trials, and summarise them."""
    input:
        parts=PLAN.outputs_of("run_study"),
    output:
        scores=directory(f"{VARIANT}/{{step,score_study}}"),
    localrule: True
    params:
        module=PLAN.module,
        code=PLAN.code(module=PLAN.module),
