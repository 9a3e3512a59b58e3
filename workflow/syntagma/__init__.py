"""Learn, refine and repair stochastic context-free grammars from raw sequences."""

__version__ = "0.1.0"
