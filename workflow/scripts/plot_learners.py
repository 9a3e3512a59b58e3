from syntagma.experiments.stages.pictures import pictures_of_learners
from syntagma.experiments.stages.plotting import publish
from syntagma.experiments.stages.running import job
from syntagma.experiments.variant import Experiment

with job(snakemake) as warnings:
    experiment = Experiment.restore(snakemake.params.experiment)
    publish(experiment, snakemake.input, snakemake.output, pictures_of_learners, warnings)
