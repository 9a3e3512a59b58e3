rule plot:
    """Join an experiment's variants into its tables and figures, whatever their methods."""
    input:
        scores=PLAN.scores,
        grammars=PLAN.kept_grammars,
        checked=PLAN.records,
        choices=PLAN.choices,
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
        section=f"{WORK}/_sections/{{experiment}}.json",
    log:
        f"{LOGS}/plot/{{experiment}}.log",
    benchmark:
        f"{LOGS}/plot/{{experiment}}.benchmark.tsv"
    wildcard_constraints:
        experiment=PLAN.plotted_by("plot"),
    localrule: True
    conda:
        "../../envs/syntagma.yaml"
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        experiment=PLAN.experiment,
        script="plot",
        code=PLAN.code("plot"),
    script:
        "../scripts/{params.script}.py"
