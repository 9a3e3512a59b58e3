# The methods' rules inherit from `train` and `score`, which never run themselves. Each writes under
# its own name, which is the wildcard `step`, and runs the script of that name.


rule train:
    """What every training rule inherits. A job is a batch of runs of a learner."""
    output:
        directory(f"{VARIANT}/{{step,train}}/{{job}}"),
    log:
        f"{LOGS}/train/{{experiment}}/{{variant}}/{{step}}.{{job}}.log",
    benchmark:
        f"{LOGS}/train/{{experiment}}/{{variant}}/{{step}}.{{job}}.benchmark.tsv"
    conda:
        "../../envs/syntagma.yaml"
    threads: PLAN.threads
    resources:
        mem_mb=PLAN.memory,
        runtime=PLAN.runtime,
    params:
        variant=PLAN.settings,
        units=PLAN.units,
        code=PLAN.code(),
    script:
        "../scripts/{wildcards.step}.py"


rule score:
    """What every scoring rule inherits. A job scores all of a variant's grammars."""
    output:
        directory(f"{VARIANT}/{{step,score}}"),
    log:
        f"{LOGS}/score/{{experiment}}/{{variant}}.{{step}}.log",
    benchmark:
        f"{LOGS}/score/{{experiment}}/{{variant}}.{{step}}.benchmark.tsv"
    conda:
        "../../envs/syntagma.yaml"
    threads: PLAN.threads
    resources:
        mem_mb=PLAN.memory,
        runtime=PLAN.runtime,
    params:
        variant=PLAN.settings,
        code=PLAN.code(),
    script:
        "../scripts/{wildcards.step}.py"


rule compile_kernels:
    """Compile a method's kernels once, so that its jobs do not all do it at the same time."""
    output:
        done=touch(f"{WORK}/_compiled/{{module}}"),
    log:
        f"{LOGS}/compile_kernels/{{module}}.log",
    benchmark:
        f"{LOGS}/compile_kernels/{{module}}.benchmark.tsv"
    priority: 1
    conda:
        "../../envs/syntagma.yaml"
    resources:
        mem_mb=lambda wildcards, attempt: 1000 * attempt,
        runtime=lambda wildcards, attempt: 15 * attempt,
    params:
        module=PLAN.module,
        code=PLAN.code("compile_kernels", PLAN.module),
    script:
        "../scripts/compile_kernels.py"
