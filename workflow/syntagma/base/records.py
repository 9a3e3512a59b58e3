"""Arrays of records with named fields, which kernels read as attributes."""

from typing import Any

import numpy as np

Records = Any  # a record array, or one record of it


def records(shape: int | tuple[int, ...], integers: str, reals: str = "") -> Records:
    """Zeros, with an int32 field for each name in `integers` and a float64 for each in `reals`."""
    fields = [(name, "i4") for name in integers.split()] + [(name, "f8") for name in reals.split()]
    return np.zeros(shape, np.dtype((np.record, np.dtype(fields, align=True))))
