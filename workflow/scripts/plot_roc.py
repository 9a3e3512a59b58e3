from syntagma.experiments.stages.pictures import refinement_pictures
from syntagma.experiments.stages.plotting import publish
from syntagma.experiments.stages.running import job
from syntagma.experiments.variant import Experiment

with job(snakemake) as warnings:
    experiment = Experiment.restore(snakemake.params.experiment)
    publish(experiment, snakemake.input, snakemake.output, refinement_pictures, warnings)
