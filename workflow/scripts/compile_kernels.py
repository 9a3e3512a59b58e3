from syntagma.experiments.stages.running import job, module_of

with job(snakemake):
    if warm_up := getattr(module_of(snakemake), "warm_up", None):
        warm_up()
