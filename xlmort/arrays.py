"""Array types shared by the whole engine."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]
Ints = NDArray[np.signedinteger]
Bools = NDArray[np.bool_]
Numbers = float | Floats


def floats(values: object) -> Floats:
    """Return `values` as an array of floats, without a copy where it is one already."""
    return np.asarray(values, dtype=np.float64)


def spread(values: Any, shape: tuple[int, ...]) -> Any:
    """np.broadcast_to, without its cost where the shape is right already, as it is in most single calls."""
    return values if getattr(values, "shape", None) == shape else np.broadcast_to(values, shape)


def indices_of(marked: object) -> list[int]:
    """The positions at which `marked` is true."""
    return np.flatnonzero(np.asarray(marked)).tolist()
