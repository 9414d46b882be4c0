"""The main job: graph, matrices, equilibrium, graph."""

from collections import Counter
from collections.abc import Sequence

from graphsanction import progress
from graphsanction.analysis.result import result
from graphsanction.errors import InputError
from graphsanction.graph.connection import Row
from graphsanction.graph.pull import pull_economy, pull_outline
from graphsanction.graph.scenario_write import write_scenario
from graphsanction.graph.writing import checked_name
from graphsanction.model.economy import Economy
from graphsanction.model.equilibrium import equilibrium
from graphsanction.model.solver import prepare
from graphsanction.tables.codes import find_subgraph
from graphsanction.tables.scenario import Scenario
from graphsanction.workspace import connect_to

FACTOR_FROM = 4
"""From this many scenarios, the Leontief inverse saves more time than it takes."""


def solve_in_graph(
    table: str,
    scenarios: Sequence[Scenario],
    countries: Sequence[str] | None = None,
    *,
    basin_check: bool = False,
) -> list[Row]:
    """Pull the table once, solve each scenario on it, store each, and return their results."""
    names = Counter(checked_name(scenario.name, "A scenario's name") for scenario in scenarios)
    if repeated := [name for name, count in names.items() if count > 1]:
        raise InputError(f"Two scenarios are named {repeated[0]!r}. Give each a name of its own.")
    with connect_to(table) as graph:
        outline = pull_outline(graph, table)
        scenarios = [scenario.understood(outline) for scenario in scenarios]
        named = [code for s in scenarios for d in s.decrees for code in (*d.senders, *d.targets)]
        economy = pull_economy(graph, table, find_subgraph(outline, countries, named))
        with progress.task("Laying out the markets", after=1):
            prepared = prepare(economy, factor=len(scenarios) >= FACTOR_FROM)
        results = []
        for scenario in scenarios:
            with progress.task(f"Solving {scenario.name}"):
                solved = equilibrium(prepared, scenario.decrees, scenario.parameters)
                if basin_check:
                    solved.diagnostics["basin_gap"] = solved.basin_check()
            results.append(write_scenario(graph, solved, scenario.name, notes=scenario.notes))
        return results


def solve_without_graph(economy: Economy, scenario: Scenario) -> Row:
    """The same result, not stored anywhere."""
    solved = equilibrium(prepare(economy, factor=False), scenario.decrees, scenario.parameters)
    return result(solved, scenario.name, scenario.notes)
