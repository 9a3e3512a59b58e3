"""The ADIOS learner behind the structured models, the input module and pattern spectra."""

from syntagma.adios import Settings

# The thesis's own choices for ATIS. They predict development text better than our tuned procedure.
LEARNER = Settings(eta=0.6, alpha=0.01, window=5, procedure="thesis")
