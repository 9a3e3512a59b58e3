rule summarise:
    """List every metric of every experiment, beside the published figure."""
    input:
        sections=PLAN.sections(),
    output:
        summary=report(
            f"{RESULTS}/summary.tsv",
            caption="../report/summary.rst",
            category="Summary",
            labels={"table": "every metric"},
        ),
    log:
        f"{LOGS}/summarise.log",
    benchmark:
        f"{LOGS}/summarise.benchmark.tsv"
    localrule: True
    conda:
        "../../envs/syntagma.yaml"
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=PLAN.code("summarise"),
    script:
        "../scripts/summarise.py"


rule write_report:
    """Put every question, answer, table and figure in one HTML file."""
    input:
        sections=PLAN.sections(),
        grammars=PLAN.final_grammars() + PLAN.variant_grammars() + PLAN.fold_grammars(),
        template=PLAN.template,
    output:
        html=f"{RESULTS}/report.html",
    log:
        f"{LOGS}/write_report.log",
    benchmark:
        f"{LOGS}/write_report.benchmark.tsv"
    localrule: True
    conda:
        "../../envs/syntagma.yaml"
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        code=PLAN.code("write_report"),
    script:
        "../scripts/write_report.py"
