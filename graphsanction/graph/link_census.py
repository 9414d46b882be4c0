"""The link census, written on the `SUPPLIES` edges themselves. A table holds one at a time."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd

from graphsanction import progress
from graphsanction.graph.connection import Graph
from graphsanction.model.economy import Economy

SELLERS_A_TRANSACTION = 8


def write_link_census(graph: Graph, economy: Economy, links: pd.DataFrame, atlas: str) -> None:
    """Set `accommodation` and `loss` on every cross-border edge, for a caller that is the writer.

    The table names the census's atlas only while every edge agrees with it.
    """
    table = economy.provenance.id
    cells = {cell["code"]: cell for cell in graph.read("table/cells", table=table)}
    index = np.array([cells[code]["index"] for code in economy.codes])
    place = {code: n for n, code in enumerate(economy.codes)}
    starts = np.searchsorted(links["seller"].cat.codes, np.arange(len(index) + 1))
    buyers = index[links["buyer"].cat.codes]
    size = max(cell["index"] for cell in cells.values()) + 1

    def row(code: str) -> dict[str, object]:
        """A seller's values by its buyers' `index`, with None where there is nothing to record."""
        own = slice(*starts[place[code] : place[code] + 2]) if code in place else slice(0)
        values = np.full((2, size), None)
        values[:, buyers[own]] = [
            links[column].to_numpy()[own] for column in ("accommodation", "loss")
        ]
        return {
            "id": cells[code]["id"],
            "accommodation": values[0].tolist(),
            "loss": values[1].tolist(),
        }

    graph.write("atlas/name_census", table=table, name=None)
    codes = list(cells)
    with progress.task("Writing the link census", len(codes)) as advance:

        def send(first: int) -> None:
            sellers = [row(code) for code in codes[first : first + SELLERS_A_TRANSACTION]]
            graph.write("atlas/set_links", sellers=sellers)
            advance(len(sellers))

        with ThreadPoolExecutor(2) as pool:
            list(pool.map(send, range(0, len(codes), SELLERS_A_TRANSACTION)))
    graph.write("atlas/name_census", table=table, name=atlas)
