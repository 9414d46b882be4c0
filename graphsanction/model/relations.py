"""How the deliveries from each country to each other change, summed over every link."""

import numpy as np

from graphsanction.model.arrays import Floats, Ints
from graphsanction.model.kernels import columns_of
from graphsanction.model.links import compound, flow_change
from graphsanction.model.solver import Batch


def relation_changes(batch: Batch, scenarios: Ints) -> Floats:
    """Realized less benchmark flow, by scenario, selling country and buying country."""
    rerouting = batch.rerouting
    economy, bars = rerouting.economy, rerouting.bars
    # Each country's cells as one row, padded with weightless copies of the table's first cell.
    sizes = np.diff(economy.country_starts)
    real = np.arange(sizes.max()) < sizes[:, None]
    cells = np.where(real, economy.country_starts[:-1, None] + np.arange(sizes.max()), 0)

    selling = compound(rerouting.du, -batch.shortfall.values).take(scenarios, axis=1)
    shrinking = -batch.lost.values.take(scenarios, axis=1)
    change = np.zeros((len(sizes), len(sizes), len(scenarios)))  # buyer, seller, scenario
    for market, dv in zip(rerouting.markets, rerouting.dv, strict=True):
        flows = (market.flows()[cells] * real[..., None]).transpose(0, 2, 1)
        buying, seller = compound(dv.take(scenarios, axis=1), shrinking), market.of_sellers(selling)
        change += flows.sum(axis=2, keepdims=True) * seller + (flows @ buying[cells]) * (1 + seller)

    column = columns_of(scenarios, bars.count)[bars.scenario]
    unbarred = bars.flow * (1 + flow_change(batch, bars.scenario, bars.seller, bars.buyer))
    place = economy.country_of[bars.buyer], economy.country_of[bars.seller], column
    held_back = (1 - bars.delta[bars.sector]) * unbarred
    np.subtract.at(change, tuple(index[column >= 0] for index in place), held_back[column >= 0])
    return change.transpose(2, 1, 0)
