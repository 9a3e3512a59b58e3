rule score:
    input:
        unpack(PLAN.checked_inputs),
        outcomes=PLAN.outcomes,
    output:
        scored=directory(f"{WORK}/{{experiment}}/{{variant}}/scored"),
    log:
        f"{LOGS}/score/{{experiment}}/{{variant}}.log",
    benchmark:
        f"{LOGS}/score/{{experiment}}/{{variant}}.benchmark.tsv"
    conda:
        "../../envs/syntagma.yaml"
    resources:
        mem_mb=PLAN.memory,
        runtime=PLAN.runtime,
    params:
        variant=PLAN.settings,
        code=PLAN.method_code,
    script:
        "../scripts/score.py"


rule keep_grammar:
    input:
        scored=PLAN.main_scored,
    output:
        grammar=f"{RESULTS}/{{experiment}}/grammar.pcfg",
    log:
        f"{LOGS}/keep_grammar/{{experiment}}.log",
    benchmark:
        f"{LOGS}/keep_grammar/{{experiment}}.benchmark.tsv"
    localrule: True
    conda:
        "../../envs/syntagma.yaml"
    resources:
        mem_mb=200,
        runtime=5,
    script:
        "../scripts/keep_grammar.py"
