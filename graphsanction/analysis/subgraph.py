"""A chosen part of a solved network, as two tables or as a networkx graph."""

from collections.abc import Iterable
from dataclasses import dataclass

import networkx as nx
import numpy as np
import pandas as pd

from graphsanction.model.economy import positions
from graphsanction.model.equilibrium import Equilibrium
from graphsanction.model.links import all_losses


@dataclass(frozen=True, eq=False)
class Subgraph:
    nodes: pd.DataFrame
    links: pd.DataFrame
    matching: int
    """How many links passed the filters, before the cut to the largest."""

    def to_networkx(self) -> "nx.DiGraph[str]":
        """Cells as nodes and links as edges, with every result as an attribute."""
        graph = nx.from_pandas_edgelist(self.links, "seller", "buyer", True, nx.DiGraph)
        nx.set_node_attributes(graph, self.nodes.to_dict("index"))
        return graph


def subgraph(
    solved: Equilibrium,
    *,
    countries: Iterable[str] | None = None,
    sectors: Iterable[str] | None = None,
    min_flow: float = 0,
    barred_only: bool = False,
    top: int | None = 10_000,
) -> Subgraph:
    """The links among these countries, in these goods, with a benchmark flow of `min_flow` or more.

    Of those, the `top` that gain or lose most are kept, with the cells at their ends.
    """
    economy, flows = solved.economy, solved.economy.flows
    inside = selling = economy.selected(economy.countries if countries is None else countries)
    if sectors is not None:
        selling = inside & np.isin(
            economy.sector_of, positions(list(sectors), economy.sectors, "sector")
        )
    passing = (
        np.repeat(selling, np.diff(flows.indptr)) & inside[flows.indices] & (flows.data >= min_flow)
    )
    chosen = np.flatnonzero(passing)
    if barred_only:
        chosen = np.intersect1d(chosen, solved.batch.rerouting.bars.link)
    matching = len(chosen)
    if top is not None and top < matching:
        movement = np.abs(all_losses(solved.batch, 0)[chosen])
        chosen = np.sort(chosen[np.argpartition(-movement, top)[:top]])
    nodes = solved.cells.assign(name=economy.cell_names).iloc[np.unique(economy.ends(chosen))]
    return Subgraph(nodes, solved.links_at(chosen), matching)
