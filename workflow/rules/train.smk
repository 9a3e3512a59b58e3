rule compile_kernels:
    output:
        done=touch(f"{WORK}/_compiled/{{method}}"),
    log:
        f"{LOGS}/compile_kernels/{{method}}.log",
    benchmark:
        f"{LOGS}/compile_kernels/{{method}}.benchmark.tsv"
    priority: 1
    conda:
        "../../envs/syntagma.yaml"
    resources:
        mem_mb=lambda wildcards, attempt: 1000 * attempt,
        runtime=lambda wildcards, attempt: 15 * attempt,
    params:
        code=PLAN.method_code,
    script:
        "../scripts/compile_kernels.py"


rule train:
    input:
        unpack(PLAN.checked_inputs),
        kernels=PLAN.kernels,
    output:
        outcome=f"{WORK}/{{experiment}}/{{variant}}/{{job}}.outcome",
    log:
        f"{LOGS}/train/{{experiment}}/{{variant}}/{{job}}.log",
    benchmark:
        f"{LOGS}/train/{{experiment}}/{{variant}}/{{job}}.benchmark.tsv"
    conda:
        "../../envs/syntagma.yaml"
    threads: PLAN.threads
    resources:
        mem_mb=PLAN.memory,
        runtime=PLAN.runtime,
    params:
        variant=PLAN.settings,
        job=PLAN.job,
        code=PLAN.method_code,
    script:
        "../scripts/train.py"
