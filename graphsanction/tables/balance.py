"""How well a table adds up. Published ones miss by up to 2% on a row, so this is only reported."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from graphsanction.model.arrays import Floats
from graphsanction.tables.grid import Label

TOLERATED = 0.02


@dataclass(frozen=True)
class Balance:
    """The gaps between the sums of the rows, or of the columns, and output, as shares of output."""

    overall: float
    """All gaps, whatever their sign, over all output."""
    worst: float
    worst_at: str
    beyond: Mapping[str, float]
    """By label, the gaps of over 2%, the largest in money first."""


def balance(cells: Sequence[Label], output: Floats, sums: Floats) -> Balance | None:
    producing = np.flatnonzero(output > 0)
    if not len(producing):
        return None
    producing = producing[np.argsort(-np.abs(sums - output)[producing], kind="stable")]
    shares = (sums - output)[producing] / output[producing]
    gaps = {str(cells[n]): gap for n, gap in zip(producing.tolist(), shares.tolist(), strict=True)}
    worst = max(gaps, key=lambda label: abs(gaps[label]))
    beyond = {label: gap for label, gap in gaps.items() if abs(gap) > TOLERATED}
    return Balance(missed_share(output, sums), gaps[worst], worst, beyond)


def missed_share(totals: Floats, sums: Floats) -> float:
    whole = float(np.abs(totals).sum())
    return float(np.abs(sums - totals).sum()) / whole if whole else np.inf
