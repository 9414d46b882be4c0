"""What a solved scenario does to single links."""

from collections.abc import Iterator

import numpy as np

from graphsanction.model.arrays import Floats, Ints
from graphsanction.model.solver import Batch


def flow_change(batch: Batch, scenario: Ints | int, sellers: Ints, buyers: Ints) -> Floats:
    """`u h[seller] v x[buyer] / s[buyer] - 1`: an unbarred link's relative change in deliveries."""
    rerouting = batch.rerouting
    dv = rerouting.dv[rerouting.economy.sector_of[sellers], buyers, scenario].astype(float)
    selling = compound(rerouting.du[sellers, scenario], -batch.shortfall.values[sellers, scenario])
    return compound(selling, compound(dv, -batch.lost.values[buyers, scenario]))


def compound(first: Floats, second: Floats) -> Floats:
    """Two relative changes in turn, without adding one to either."""
    return first + second + first * second


def unbarred_losses(batch: Batch, scenario: int) -> Iterator[tuple[int, Floats]]:
    """Seller by seller: its first link, and the loss on each of its links, zero where barred."""
    rerouting = batch.rerouting
    economy, bars, flows = rerouting.economy, rerouting.bars, rerouting.economy.flows
    barred = np.zeros(flows.nnz, bool)
    barred[bars.link[bars.scenario == scenario]] = True
    selling = compound(rerouting.du[:, scenario], -batch.shortfall.values[:, scenario])
    buying = compound(rerouting.dv[:, :, scenario], -batch.lost.values[:, scenario])
    for seller, sector in enumerate(economy.sector_of):
        row = slice(flows.indptr[seller], flows.indptr[seller + 1])
        loss = -flows.data[row] * compound(selling[seller], buying[sector].take(flows.indices[row]))
        loss[barred[row]] = 0
        yield int(row.start), loss


def largest_moves(batch: Batch, scenario: int, count: int) -> tuple[Ints, float]:
    """The unbarred links with the largest absolute loss, and the movement on all unbarred links."""
    links, moves = [np.zeros(0, np.int64)], [np.zeros(0)]
    total, held, least = 0.0, 0, 0.0
    for first, loss in unbarred_losses(batch, scenario):
        move = np.abs(loss)
        total += float(move.sum())
        large = np.flatnonzero(move > least)
        links.append(first + large)
        moves.append(move[large])
        held += len(large)
        if held > 4 * count:
            kept = np.argpartition(-np.concatenate(moves), count)[:count]
            links, moves = [np.concatenate(links)[kept]], [np.concatenate(moves)[kept]]
            held, least = count, float(moves[0].min(initial=np.inf))
    order = np.argsort(-np.concatenate(moves), kind="stable")[:count]
    return np.concatenate(links)[order], total


def barred_losses(batch: Batch) -> Floats:
    """The loss on each entry of the batch's bars."""
    bars = batch.rerouting.bars
    change = flow_change(batch, bars.scenario, bars.seller, bars.buyer)
    return np.asarray(bars.flow * (1 - bars.delta[bars.sector] * (1 + change)))
