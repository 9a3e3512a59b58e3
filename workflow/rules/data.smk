rule download:
    """Fetch a public file, and check it against its pinned hash."""
    output:
        file=f"{RESULTS}/_downloads/{{source}}",
    log:
        f"{LOGS}/download/{{source}}.log",
    benchmark:
        f"{LOGS}/download/{{source}}.benchmark.tsv"
    localrule: True  # Compute nodes often have no network.
    conda:
        "../../envs/syntagma.yaml"
    resources:
        mem_mb=1000,
        runtime=60,
    script:
        "../scripts/download.py"


rule prepare:
    """Make a data set from its downloads."""
    input:
        sources=PLAN.downloads,
    output:
        folder=directory(f"{RESULTS}/_data/{{dataset}}"),
    log:
        f"{LOGS}/prepare/{{dataset}}.log",
    benchmark:
        f"{LOGS}/prepare/{{dataset}}.benchmark.tsv"
    conda:
        "../../envs/syntagma.yaml"
    resources:
        mem_mb=lambda wildcards, attempt: 4000 * attempt,
        runtime=lambda wildcards, attempt: 30 * attempt,
    params:
        module=PLAN.recipe,
        code=PLAN.code("prepare", PLAN.recipe),
    script:
        "../scripts/prepare.py"
