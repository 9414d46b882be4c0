"""Names for the array types that the model passes around."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Mask: TypeAlias = NDArray[np.bool_]


def ratio(numerator: Floats, denominator: Floats, otherwise: float = 0.0) -> Floats:
    """Element-wise quotient, with `otherwise` wherever the denominator is zero."""
    shape = np.broadcast_shapes(np.shape(numerator), np.shape(denominator))
    quotient = np.full(shape, otherwise, float)
    np.divide(numerator, denominator, out=quotient, where=denominator != 0)
    return quotient
