"""What the two censuses of an atlas add up to."""

import numpy as np
import pandas as pd

from graphsanction.analysis.atlas import Atlas
from graphsanction.model.arrays import Floats, ratio

THRESHOLDS = (1e-4, 1e-3, 1e-2)
"""The relative changes at which a relation is counted as moved."""


def link_census_summary(links: pd.DataFrame) -> dict[str, float]:
    """How many barred links end within 1% and within 10% of what the decree imposed."""
    departure = (links["accommodation"] - 1).abs()
    return {
        "links": len(links),
        "within_1_percent": float((departure <= 0.01).mean()),
        "within_10_percent": float((departure <= 0.1).mean()),
    }


def third_party_census(atlas: Atlas, moves: Floats) -> tuple[dict[str, float], dict[str, Floats]]:
    """The average severance's movement by class of relation, and each relation's own record.

    A cross-border relation is *named* if both its ends are the severing pair, *adjacent* if one
    is, and *third-party* if neither is. Its record counts only the last kind of severance.
    """
    trade, countries = atlas.economy.trade, pd.Index(atlas.economy.countries)
    crossing = ~np.eye(len(countries), dtype=bool) & (trade > 0)
    movement, seen = np.zeros(3), np.zeros(trade.shape)
    total, times = np.zeros(trade.shape), np.zeros((*trade.shape, len(THRESHOLDS)), int)
    pairs = zip(atlas.bilateral["sender"], atlas.bilateral["target"], strict=True)
    for pair, move in zip(pairs, moves, strict=True):
        party = countries.isin(pair).astype(int)
        ends, size = party[:, None] + party, np.abs(move)
        movement += np.bincount(ends[crossing], size[crossing], 3)
        third = crossing & (ends == 0)
        seen += third
        total += size * third
        times += (size * third)[..., None] > trade[..., None] * THRESHOLDS
    third_party, adjacent, named = (movement / len(moves)).tolist()
    summary = {"named": named, "adjacent": adjacent, "third_party": third_party}
    record = {"mean_movement": ratio(total, seen), "times_moved": times}
    return {"observations": int(seen.sum()), **summary}, record
