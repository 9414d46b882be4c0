"""`tables`, `scenarios` and `groups`."""


import typer

from graphsanction.cli import options
from graphsanction.cli.options import Format

tables = typer.Typer(help="List, show and drop the loaded tables.")
scenarios = typer.Typer(help="List, show and drop the solved scenarios.")


@tables.callback(invoke_without_command=True)
def _tables(context: typer.Context, format: options.Output = Format.table) -> None:
    if context.invoked_subcommand is None:
        list_tables(format)


@tables.command("list")
def list_tables(format: options.Output = Format.table) -> None:
    """List the loaded tables."""
    from graphsanction.graph import tables
    from graphsanction.report.formats import print_rows
    from graphsanction.workspace import connect

    columns = ["id", "year", "unit", "countries", "sectors", "cells", "links"]
    with connect() as graph:
        print_rows(tables.list_tables(graph), columns, format)


@tables.command("show")
def show_table(id: str, format: options.Output = Format.table) -> None:
    """Show a table's source, repairs, countries and sectors."""
    print_stored_table(id, format, codes=True)


def print_stored_table(id: str, format: Format, codes: bool) -> None:
    from graphsanction.graph.tables import describe_table
    from graphsanction.report.table import print_table
    from graphsanction.workspace import connect

    with connect() as graph:
        print_table(describe_table(graph, id), format, codes)


@tables.command("drop")
def drop_table(id: str) -> None:
    """Delete a table and all its results."""
    from graphsanction import progress
    from graphsanction.graph import tables
    from graphsanction.workspace import connect

    with connect() as graph:
        tables.drop_table(graph, id)
    progress.say(f"Dropped the table {id}.")


@scenarios.callback(invoke_without_command=True)
def _scenarios(
    context: typer.Context, table: options.AnyTable = None, format: options.Output = Format.table
) -> None:
    if context.invoked_subcommand is None:
        list_scenarios(table, format)


@scenarios.command("list")
def list_scenarios(table: options.AnyTable = None, format: options.Output = Format.table) -> None:
    """List the solved scenarios, the latest first."""
    from graphsanction.graph import scenarios
    from graphsanction.report.formats import print_rows
    from graphsanction.workspace import connect

    columns = ["name", "table", "sender_loss_share", "target_loss_share", "asymmetry", "stale"]
    with connect() as graph:
        print_rows(scenarios.list_scenarios(graph, table), columns, format)


@scenarios.command("show")
def show_scenario(
    name: str, table: options.AnyTable = None, format: options.Output = Format.table
) -> None:
    """Show a scenario's result again, without solving."""
    from graphsanction.graph.scenarios import read_result
    from graphsanction.report.scenario import print_results
    from graphsanction.workspace import connect

    with connect() as graph:
        print_results([read_result(graph, name, table)], format)


@scenarios.command("drop")
def drop_scenario(name: str, table: options.AnyTable = None) -> None:
    """Delete a scenario."""
    from graphsanction import progress
    from graphsanction.graph import scenarios
    from graphsanction.workspace import connect

    with connect() as graph:
        scenarios.drop_scenario(graph, name, table)
    progress.say(f"Dropped the scenario {name}.")


def groups(format: options.Output = Format.table) -> None:
    """List the groups of countries that can be senders or targets."""
    from graphsanction.report.formats import print_rows
    from graphsanction.tables import names

    rows = [vars(group) | {"members": list(group.members)} for group in names.groups()]
    print_rows(rows, ["name", "description", "members"], format)
