"""How much an atlas's picture of power owes to its parameters or its table."""

from typing import Any

import numpy as np
import pandas as pd

from graphsanction.analysis import power
from graphsanction.analysis.atlas import Atlas
from graphsanction.model.arrays import Floats, ratio


def trade_balance(atlas: Atlas) -> Floats:
    """From -1 to 1, positive where the row country buys more from the column than it sells it."""
    return ratio(atlas.economy.trade.T - atlas.economy.trade, power.two_way_trade(atlas))


def core_scores(atlas: Atlas) -> Floats:
    """Each country's entry in the leading eigenvector of two-way cross-border trade."""
    return np.asarray(np.abs(np.linalg.eigh(power.two_way_trade(atlas))[1][:, -1]))


def alignment(atlas: Atlas, other: Floats) -> float:
    """The cosine between the Hirschman matrix and another that changes sign with the pair."""
    matrix = power.compared(atlas).to_numpy()
    x, y = matrix[~np.isnan(matrix)], other[~np.isnan(matrix)]
    return float(ratio(x @ y, np.sqrt((x @ x) * (y @ y)), otherwise=np.nan))


def structure(atlas: Atlas) -> dict[str, Any]:
    """The index, the two alignments and the three most powerful countries."""
    core = core_scores(atlas)
    return {
        "index": power.hirschman_index(atlas),
        "balance_alignment": alignment(atlas, trade_balance(atlas)),
        "core_alignment": alignment(atlas, core - core[:, None]),
        "top_three": list(power.power_ranking(atlas)["weighted_advantage"].dropna().index[:3]),
    }


def agreement(atlas: Atlas, baseline: Atlas) -> dict[str, float]:
    """Among countries in both: the rankings' correlation, and the pairs that keep their sign."""
    advantages = [power.power_ranking(one)["weighted_advantage"] for one in (atlas, baseline)]
    ranks = pd.concat(advantages, axis=1, keys=["this", "baseline"]).dropna()
    products = (power.compared(atlas) * power.compared(baseline)).to_numpy()
    products = products[~np.isnan(products)]
    return {
        "rank_correlation": float(ranks.corr("spearman").to_numpy()[0, 1]),
        "sign_agreement": float((products > 0).mean()) if len(products) else np.nan,
    }
