"""The thesis's ADIOS learner, which the structured models use."""

from syntagma.adios import AdiosSettings

# The thesis's own choices for ATIS. They predict development text better than our tuned procedure.
LEARNER = AdiosSettings(eta=0.6, alpha=0.01, window=5, procedure="thesis")
