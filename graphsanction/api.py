"""The Python entry points that accept names as people write them."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from graphsanction.analysis.atlas import Atlas
from graphsanction.batches.run import Execution, solve_atlases
from graphsanction.errors import InputError
from graphsanction.graph.connection import Graph
from graphsanction.model.economy import Economy
from graphsanction.model.equilibrium import Equilibrium, equilibrium
from graphsanction.model.parameters import Parameters
from graphsanction.model.sanction import Sanction
from graphsanction.model.solver import Prepared, prepare
from graphsanction.questions import ask
from graphsanction.tables.names import understand_parameters
from graphsanction.tables.scenario import Scenario


def solve(
    economy: Economy | Prepared,
    sanction: Sanction | Sequence[Sanction],
    parameters: Parameters | None = None,
) -> Equilibrium:
    """The equilibrium under one decree, or under several together. No database is involved.

    Countries may be codes, names or groups. For many scenarios, pass `prepare(economy)`.
    """
    if not isinstance(economy, Economy | Prepared):
        raise InputError(f"solve takes an Economy, not {economy!r}. Get one from read_table.")
    table = economy if isinstance(economy, Prepared) else prepare(economy, factor=False)
    decrees = [sanction] if isinstance(sanction, Sanction) else list(sanction)
    scenario = Scenario("", decrees, parameters or Parameters()).understood(table.economy)
    return equilibrium(table, scenario.decrees, scenario.parameters)


def query(graph: Graph, name: str, /, **parameters: Any) -> pd.DataFrame:
    """The answer of a library query, as `graphsanction query NAME` gives it."""
    answer = ask(graph, name, parameters)
    return pd.DataFrame(answer.rows, columns=answer.columns)


def atlas(
    economy: Economy,
    parameters: Parameters | None = None,
    *,
    directional: bool = True,
    link_census: bool = False,
    third_party_census: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Atlas:
    """Every severance between two countries. Those with no answer are in its `failures`."""
    return solve_atlases(
        economy,
        [understand_parameters(economy, parameters or Parameters())],
        Execution(workers, scheduler),
        directional=directional,
        link_census=link_census,
        third_party_census=third_party_census,
    )[0]
