"""The scenarios of an atlas, and the batches in which they are solved."""

import math
from dataclasses import dataclass
from itertools import combinations_with_replacement, product

import numpy as np

from graphsanction.errors import InputError
from graphsanction.model.economy import Economy
from graphsanction.model.sanction import Direction, Sanction

BATCH_BYTES = 160e6
"""What a batch's buyer factors, by far its largest array, may take."""
LARGEST_BATCH = 192
FEWEST_BATCHES = 4
"""A side of the table of pairs is cut at least this often, so that cores can share the work."""


@dataclass(frozen=True, order=True)
class Severance:
    """All trade between two countries barred: `both` ways, or only the sender's `exports`."""

    direction: Direction
    sender: str
    target: str

    def __str__(self) -> str:
        return f"{self.sender} {'<->' if self.direction == 'both' else '->'} {self.target}"

    @property
    def sanction(self) -> Sanction:
        return Sanction([self.sender], [self.target], self.direction)


def batches(economy: Economy, directional: bool = True) -> list[list[Severance]]:
    """Every severance, in tiles of a few countries against a few others of like size.

    A tile's first steps touch only its own countries' columns. Within it the deepest shocks,
    which are the last to converge, lie side by side in memory. A bilateral severance names its
    pair in alphabetical order.
    """
    if len(economy.countries) < 2:
        raise InputError("An atlas needs two countries or more. Use a larger table.")
    size = min(LARGEST_BATCH, BATCH_BYTES / (4 * len(economy.sectors) * len(economy.output)))
    side = math.isqrt(int(size) // (3 if directional else 1))
    side = max(1, min(side, math.ceil(len(economy.countries) / FEWEST_BATCHES)))
    by_size = [economy.countries[c] for c in np.argsort(-economy.country_output, kind="stable")]
    bands = [by_size[first : first + side] for first in range(0, len(by_size), side)]
    place = {code: c for c, code in enumerate(economy.countries)}

    def depth(severance: Severance) -> float:
        a, b = place[severance.sender], place[severance.target]
        barred = economy.trade[a, b] + economy.trade[b, a] * (severance.direction == "both")
        return float(barred / economy.country_output[[a, b]].min())

    tiles = []
    for rows, columns in combinations_with_replacement(bands, 2):
        pairs = sorted({(min(pair), max(pair)) for pair in product(rows, columns)})
        tile = [Severance("both", a, b) for a, b in pairs if a != b]
        if directional:
            one_way = [(s.sender, s.target) for s in tile] + [(s.target, s.sender) for s in tile]
            tile += [Severance("exports", a, b) for a, b in one_way]
        tiles.append(sorted(tile, key=depth))
    return [tile for tile in tiles if tile]
