from syntagma.experiments.stages.running import job, module_of, variant_of

with job(snakemake):
    module_of(snakemake).split(variant_of(snakemake), snakemake.output.folds)
