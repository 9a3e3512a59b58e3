rule plot:
    input:
        scored=PLAN.scored,
    output:
        figures=report(
            directory(f"{RESULTS}/{{experiment}}/figures"),
            patterns=["{figure}.png"],
            caption="../report/figure.rst",
            category="{experiment}",
            labels={"figure": "{figure}"},
        ),
        tables=directory(f"{RESULTS}/{{experiment}}/tables"),
        files=directory(f"{RESULTS}/{{experiment}}/files"),
        page=f"{WORK}/{{experiment}}/page.json",
    log:
        f"{LOGS}/plot/{{experiment}}.log",
    benchmark:
        f"{LOGS}/plot/{{experiment}}.benchmark.tsv"
    localrule: True
    conda:
        "../../envs/syntagma.yaml"
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        experiment=PLAN.experiment,
        code=PLAN.figure_code,
    script:
        "../scripts/plot.py"
