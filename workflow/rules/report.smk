rule summarise:
    input:
        pages=PLAN.pages(),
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
        code=PLAN.code("report"),
    script:
        "../scripts/summarise.py"


rule write_report:
    input:
        pages=PLAN.pages(),
        records=PLAN.records(),
        grammars=PLAN.grammars(),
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
        code=PLAN.code("report"),
    script:
        "../scripts/write_report.py"
