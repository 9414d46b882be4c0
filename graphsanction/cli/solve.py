"""`solve` and `demo`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import typer

from graphsanction.cli import decree, options
from graphsanction.cli.hints import point_to_query
from graphsanction.cli.options import Format
from graphsanction.errors import DownloadError

if TYPE_CHECKING:
    from graphsanction.tables.scenario import Scenario


def solve(
    parties: decree.Parties = None,
    table: options.Table = options.DEFAULT_TABLE,
    direction: decree.Direction = decree.Way.both,
    sectors: decree.Sectors = None,
    buyer_sectors: decree.BuyerSectors = None,
    links: decree.Links = None,
    tau: options.Tau = None,
    delta: options.Delta = None,
    rho: options.Rho = None,
    varrho: options.Varrho = None,
    sector_tau: options.SectorTau = None,
    sector_delta: options.SectorDelta = None,
    name: Annotated[
        str | None,
        typer.Option(
            "--name", metavar="NAME", help="Store it under this name, replacing any other."
        ),
    ] = None,
    countries: Annotated[
        str | None,
        typer.Option(metavar="A,B,..", help="Solve on these countries alone; close off the rest."),
    ] = None,
    basin_check: Annotated[
        bool, typer.Option("--basin-check", help="Check that random starts reach the same answer.")
    ] = False,
    format: options.Output = Format.table,
) -> None:
    """Solve a sanction and write the result onto the graph.

    \b
    Examples:
      graphsanction solve USA CHN
      graphsanction solve EU27,G7 russia --direction imports --sectors B06,C19
      graphsanction solve oil.toml chips.toml --format json
    """
    from graphsanction.model.sanction import words

    flags = tau, delta, rho, varrho, sector_tau, sector_delta
    within = None if countries is None else words(countries)
    scenarios = decree.scenarios(parties, direction, sectors, buyer_sectors, links, flags, within)
    if name is not None:
        scenarios = [replace(scenario, name=name) for scenario in scenarios]
    _solve_and_print(table, scenarios, format, within, basin_check)


def demo(format: options.Output = Format.table) -> None:
    """Solve a sanction in a small fictional world, with no table to download.

    \b
    Example:
      graphsanction demo
    """
    from graphsanction import progress
    from graphsanction.model.sanction import Sanction
    from graphsanction.report.scenario import print_results
    from graphsanction.solving import solve_without_graph
    from graphsanction.tables.demo import demo_world
    from graphsanction.tables.scenario import Scenario

    scenario = Scenario("ATL-RUR", [Sanction("ATL", "RUR")])
    try:
        _solve_and_print("demo", [scenario], format)
    except DownloadError:
        progress.say("Neo4j could not be fetched, so this is solved in memory and not stored.")
        print_results([solve_without_graph(demo_world(), scenario)], format)


def _solve_and_print(
    table: str,
    scenarios: Sequence["Scenario"],
    format: Format,
    countries: Sequence[str] | None = None,
    basin_check: bool = False,
) -> None:
    from graphsanction.report.scenario import print_results
    from graphsanction.solving import solve_in_graph

    results = solve_in_graph(table, scenarios, countries, basin_check=basin_check)
    print_results(results, format)
    if format is Format.table:
        point_to_query("escaping-links", table, scenario=results[-1]["name"])
