"""The numbers that sum up each scenario of a solved batch."""

import numpy as np

from graphsanction.model.arrays import Floats, Ints, ratio
from graphsanction.model.solver import Batch

ESCAPE = 1.25
"""A barred link escapes the decree when its accommodation exceeds this."""


def asymmetry(sender_share: Floats, target_share: Floats) -> Floats:
    """From -1 to 1: positive when the target is the more vulnerable, 0 when neither loses.

    >>> asymmetry(np.array([0.01, 0.0]), np.array([0.03, 0.0])).round(9)
    array([0.5, 0. ])
    """
    return ratio(target_share - sender_share, target_share + sender_share)


def escape_measures(batch: Batch) -> dict[str, Floats | Ints]:
    """What each scenario bars, and how much of that escapes."""
    bars, accommodation = batch.rerouting.bars, batch.rerouting.barred_accommodation()
    links = np.bincount(bars.scenario, minlength=bars.count)
    flow = np.bincount(bars.scenario, bars.flow, bars.count).astype(float)
    escaping = np.bincount(bars.scenario, bars.flow * (accommodation > ESCAPE), bars.count)
    largest = np.where(links > 0, 0.0, 1.0)
    np.maximum.at(largest, bars.scenario, accommodation)
    return {
        "barred_links": links,
        "barred_flow": flow,
        "escape_share": ratio(escaping.astype(float), flow),
        "max_accommodation": largest,
    }
