rule check:
    input:
        files=PLAN.files,
    output:
        record=f"{WORK}/_inputs/{{key}}.json",
    log:
        f"{LOGS}/check/{{key}}.log",
    benchmark:
        f"{LOGS}/check/{{key}}.benchmark.tsv"
    localrule: True
    conda:
        "../../envs/syntagma.yaml"
    resources:
        mem_mb=PLAN.memory,
        runtime=PLAN.runtime,
    params:
        variant=PLAN.settings,
        code=PLAN.code("checking"),
    script:
        "../scripts/check.py"


rule split_folds:
    input:
        record=rules.check.output.record,
    output:
        folds=f"{WORK}/_inputs/{{key}}.folds.tsv",
    log:
        f"{LOGS}/split_folds/{{key}}.log",
    benchmark:
        f"{LOGS}/split_folds/{{key}}.benchmark.tsv"
    localrule: True
    conda:
        "../../envs/syntagma.yaml"
    resources:
        mem_mb=PLAN.memory,
        runtime=PLAN.runtime,
    params:
        variant=PLAN.settings,
        code=PLAN.code("splitting"),
    script:
        "../scripts/split_folds.py"
