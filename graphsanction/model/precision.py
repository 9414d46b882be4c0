"""How exactly to solve."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Precision:
    """The type in which the table is multiplied, and the error at which iterations stop."""

    dtype: type[np.float32] | type[np.float64]
    tolerance: float
    """Relative, for every single cell's loss; absolute for the sellers' log factors."""
    patience: int
    """Accelerated steps to try before turning to a slower method that cannot fail."""


EXACT = Precision(np.float64, 1e-11, 80)
"""For a scenario whose every link will be looked at."""

SURVEY = Precision(np.float32, 5e-7, 12)
"""For thousands of scenarios. Deep shocks, where single precision would not do, go to `EXACT`."""
