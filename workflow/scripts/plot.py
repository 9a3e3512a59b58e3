from syntagma.experiments.publishing import Destination, publish
from syntagma.experiments.running import job
from syntagma.experiments.variant import Experiment

with job(snakemake):
    output = snakemake.output
    publish(
        Experiment.restore(snakemake.params.experiment),
        snakemake.input.scored,
        Destination(output.figures, output.tables, output.files, output.page),
    )
