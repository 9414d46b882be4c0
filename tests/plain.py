"""The judge: the paper's equations as they are written, dense, slow and in extended precision."""

from types import SimpleNamespace

import numpy as np

Real = np.longdouble


def barred_mask(economy, decrees):
    cells = [code.split("_", 1) for code in economy.codes]
    mask = np.zeros((len(cells), len(cells)), bool)
    for decree in decrees:
        for i, (seller, good) in enumerate(cells):
            for j, (buyer, user) in enumerate(cells):
                export = seller in decree.senders and buyer in decree.targets
                imported = seller in decree.targets and buyer in decree.senders
                way = {"both": export or imported, "exports": export, "imports": imported}
                mask[i, j] |= (
                    way[decree.direction]
                    and (decree.sectors is None or good in decree.sectors)
                    and (decree.buyer_sectors is None or user in decree.buyer_sectors)
                    and (
                        decree.links is None or (economy.codes[i], economy.codes[j]) in decree.links
                    )
                )
    return mask


def divide(top, bottom, otherwise=0):
    return np.where(bottom > 0, top / np.where(bottom > 0, bottom, 1), otherwise)


def ras(flows, row_targets, column_targets):
    for _ in range(200_000):
        flows = flows * divide(row_targets, flows.sum(1))[:, None]
        flows = flows * divide(column_targets, flows.sum(0))
        if np.abs(divide(flows.sum(1), row_targets, 1) - 1).max(initial=0) < 1e-15:
            return flows
    raise AssertionError("plain RAS did not converge")


def solve_plainly(economy, decrees, parameters, rounds=20_000):
    """None if the monotone path has not come to rest: the economy is at the edge of collapse."""
    z, s = economy.flows.toarray().astype(Real), economy.output.astype(Real)
    f, w, sector = s - z.sum(1), z.sum(0), economy.sector_of
    barred = barred_mask(economy, decrees) & (z > 0)
    tau = parameters.friction(economy.sectors)[sector, None]
    delta = parameters.attenuation(economy.sectors)[sector, None]
    disrupted, target = np.where(barred, delta * z, z), z - barred * tau * (1 - Real(1) * delta) * z
    orders = z.copy()
    for r in set(sector):
        rows = sector == r
        if barred[rows].any():
            orders[rows] = ras(disrupted[rows], target[rows].sum(1), target[rows].sum(0))

    in_sector = (np.arange(len(economy.sectors))[:, None] == sector).astype(Real)
    bought = in_sector @ z
    alpha, beta, rho, varrho = divide(bought, w), 1 - w / s, parameters.rho, parameters.varrho

    def produce(h):
        theta = divide(in_sector @ (h[:, None] * orders), bought, 1)
        kappa = np.where(w > 0, (alpha * theta**rho).sum(0) ** (1 / Real(rho)), 1)
        return theta, kappa, (beta + (1 - beta) * kappa**varrho) ** (1 / Real(varrho))

    with np.errstate(all="ignore"):
        h, opening = np.ones(len(s), Real), produce(np.ones(len(s), Real))[1]
        for _ in range(rounds):
            before, (theta, kappa, h) = h, produce(h)
            if (np.abs(h - before) <= 1e-17 * h).all():
                break
        else:
            return None
    x = s
    for _ in range(2500):
        x = h * (f + orders @ (x / s))
    return SimpleNamespace(
        loss=(s - x).astype(float),
        fulfillment=h.astype(float),
        efficiency=kappa.astype(float),
        opening=opening.astype(float),
        scale=np.where(w > 0, (alpha * theta).sum(0), 1).astype(float),
        barred=barred,
        orders=orders.astype(float),
        accommodation=divide(orders, disrupted).astype(float),
        realized=(h[:, None] * orders * (x / s)).astype(float),
    )
