from syntagma.experiments.method import load_method
from syntagma.experiments.running import job

with job(snakemake):
    load_method(snakemake.wildcards.method).warm_up()
