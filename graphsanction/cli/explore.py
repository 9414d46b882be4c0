"""`trace`, `starve` and `export`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from graphsanction.cli import options
from graphsanction.cli.hints import point_to_query
from graphsanction.cli.options import Format
from graphsanction.errors import InputError

starve = typer.Typer(
    help="Find the cells that stop when others deliver nothing.", no_args_is_help=True
)

Scenario = Annotated[str, typer.Argument(help="A solved scenario's name.")]
Codes = Annotated[str, typer.Argument(help="Cells, countries or groups, comma-separated.")]
Threshold = Annotated[
    float, typer.Option(metavar="X", help="The share of an input whose loss starves a cell.")
]
Within = Annotated[
    str | None, typer.Option(metavar="A,B,..", help="Pull only these countries; ignore all others.")
]
Name = Annotated[
    str | None, typer.Option("--name", metavar="NAME", help="Store it under this name.")
]


def trace(
    scenario: Scenario,
    code: Annotated[str, typer.Argument(help="A cell, such as DEU_C29, or a country.")],
    table: options.AnyTable = None,
    chains: Annotated[int, typer.Option(min=0, max=1000, metavar="N", help="Chains to list.")] = 10,
    format: options.Output = Format.table,
) -> None:
    """Say why a cell or a country loses, and by which chains of links.

    \b
    Examples:
      graphsanction trace USA-CHN DEU_C29
      graphsanction trace USA-CHN Vietnam --chains 25
    """
    from graphsanction.exploring import trace_in_graph
    from graphsanction.report.explore import print_trace

    result = trace_in_graph(scenario, code, table, chains)
    print_trace(result, format)
    if format is Format.table and result["chains"]:
        point_to_query(
            "trace-chains", result["table"]["id"], scenario=scenario, code=result["code"]
        )


@starve.command()
def cascade(
    codes: Codes,
    table: options.Table = options.DEFAULT_TABLE,
    threshold: Threshold = 1.0,
    countries: Within = None,
    name: Name = None,
    format: options.Output = Format.table,
) -> None:
    """These cells and all that they starve, round after round.

    \b
    Example:
      graphsanction starve cascade RUS --threshold 0.9
    """
    _starve("cascade", codes, table, threshold, countries, name, format)


@starve.command()
def core(
    codes: Codes,
    table: options.Table = options.DEFAULT_TABLE,
    threshold: Threshold = 1.0,
    countries: Within = None,
    name: Name = None,
    format: options.Output = Format.table,
) -> None:
    """The part of these cells that starves each of its own members.

    \b
    Example:
      graphsanction starve core STP
    """
    _starve("core", codes, table, threshold, countries, name, format)


@starve.command()
def minimal(
    cell: Annotated[str, typer.Argument(help="One cell.")],
    table: options.Table = options.DEFAULT_TABLE,
    threshold: Threshold = 1.0,
    limit: Annotated[int, typer.Option(min=1, metavar="N", help="The most sets to find.")] = 5,
    countries: Within = None,
    name: Name = None,
    format: options.Output = Format.table,
) -> None:
    """The minimal sets that hold a cell and starve all their members.

    \b
    Example:
      graphsanction starve minimal STP_F --limit 3
    """
    _starve("minimal", cell, table, threshold, countries, name, format, limit)


def _starve(
    kind: Literal["cascade", "core", "minimal"],
    codes: str,
    table: str,
    threshold: float,
    countries: str | None,
    name: str | None,
    format: Format,
    limit: int = 1,
) -> None:
    from graphsanction.exploring import starve_in_graph
    from graphsanction.model.sanction import words
    from graphsanction.report.explore import print_starved

    within = words(countries) if countries else None
    about, rows = starve_in_graph(
        kind, words(codes), table, threshold, countries=within, name=name, limit=limit
    )
    print_starved(about, rows, format)
    if format is Format.table and rows:
        point_to_query("starved-set", table, name=about["name"])


def export(
    scenario: Scenario,
    out: Annotated[
        Path, typer.Option(metavar="PATH", help="A .graphml file, or a folder for two CSV files.")
    ],
    table: options.AnyTable = None,
    countries: Annotated[
        str | None, typer.Option(metavar="A,B,..", help="Only links among these countries.")
    ] = None,
    sectors: Annotated[str | None, typer.Option(metavar="B06,..", help="Only these goods.")] = None,
    min_flow: Annotated[
        float, typer.Option(metavar="X", help="Only links at least this large.")
    ] = 0,
    barred: Annotated[bool, typer.Option("--barred", help="Only barred links.")] = False,
    top: Annotated[
        int, typer.Option(min=1, metavar="N", help="Of those, the N that gain or lose most.")
    ] = 10_000,
) -> None:
    """Save part of a scenario's network, with its results, as GraphML or CSV.

    \b
    Examples:
      graphsanction export USA-CHN --barred --out barred.graphml
      graphsanction export USA-CHN --countries USA,CHN,VNM --sectors C26 --out chips
    """
    from graphsanction import progress
    from graphsanction.analysis.subgraph import subgraph
    from graphsanction.exploring import pull_equilibrium
    from graphsanction.model.sanction import words
    from graphsanction.report.files import make_folder, save_csv, save_graphml
    from graphsanction.tables.names import find_countries, find_sector
    from graphsanction.workspace import connect

    graphml = out.suffix.casefold() == ".graphml"
    if out.suffix.casefold() in (".csv", ".gexf", ".json", ".xml", ".xlsx", ".parquet"):
        raise InputError(
            f"--out got {out}. Give a .graphml file, or a folder for nodes.csv and links.csv."
        )
    make_folder(out.parent if graphml else out)
    with connect() as graph:
        solved = pull_equilibrium(graph, scenario, table)
    part = subgraph(
        solved,
        countries=find_countries(solved.economy, words(countries))[0] if countries else None,
        sectors=[find_sector(solved.economy, word) for word in words(sectors)] if sectors else None,
        min_flow=min_flow,
        barred_only=barred,
        top=top,
    )
    if graphml:
        save_graphml(part.to_networkx(), out)
    else:
        save_csv(part.nodes.reset_index(), out / "nodes.csv")
        save_csv(part.links, out / "links.csv")
    cut = f" of the {part.matching:,} that match (see --top)" * (len(part.links) < part.matching)
    progress.say(f"Saved {len(part.nodes):,} cells and {len(part.links):,} links{cut} to {out}.")
