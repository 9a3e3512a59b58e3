# `learn`: a search for the shortest description, an RNA family's profile, or for real text a cohort.


checkpoint choose_kind:
    """Look at the corpus, and write the kind of grammar that it needs, and why."""
    input:
        corpus=PLAN.parsed("corpus"),
    output:
        kind=f"{VARIANT}/kind.txt",
    log:
        f"{LOGS}/choose_kind/{{experiment}}/{{variant}}.log",
    benchmark:
        f"{LOGS}/choose_kind/{{experiment}}/{{variant}}.benchmark.tsv"
    localrule: True
    conda:
        "../../envs/syntagma.yaml"
    resources:
        mem_mb=PLAN.memory,
        runtime=15,
    params:
        structures=PLAN.structures,
        code=PLAN.code("choose_kind"),
    script:
        "../scripts/choose_kind.py"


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


use rule train as align_family with:
    """Align a training set of related RNAs, find their structure, and fit a profile to both."""
    input:
        corpus=PLAN.parsed("corpus"),
        folds=PLAN.folds,
        sample=PLAN.sample,
        checked=PLAN.checked,
        kernels=PLAN.kernels,
    output:
        grammars=directory(f"{VARIANT}/{{step,align_family}}/{{job}}"),


use rule train as language_learners with:
    """Run a batch of language learners, each with its own classes, cue and order of sentences."""
    input:
        corpus=PLAN.parsed("corpus"),
        folds=PLAN.folds,
        sample=PLAN.sample,
        checked=PLAN.checked,
        kernels=PLAN.kernels,
    output:
        grammars=directory(f"{VARIANT}/{{step,language_learners}}/{{job}}"),


use rule train as distil_cohort with:
    """Fit one grammar to the trees that a training set's language learners agree on."""
    input:
        learners=PLAN.outputs_of("language_learners"),
        corpus=PLAN.parsed("corpus"),
        folds=PLAN.folds,
        sample=PLAN.sample,
        checked=PLAN.checked,
    output:
        grammar=directory(f"{VARIANT}/{{step,distil_cohort}}/{{job}}"),
