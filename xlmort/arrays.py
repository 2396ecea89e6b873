"""Array types shared by the whole engine."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Numbers = float | Floats


def floats(values: object) -> Floats:
    """Return `values` as an array of floats, without a copy where it is one already."""
    return np.asarray(values, dtype=np.float64)
