"""Listing, reading and dropping the scenarios in the graph."""

import json

from graphsanction.errors import InputError, suggestion
from graphsanction.graph.connection import Graph, Row
from graphsanction.graph.tables import find_table
from graphsanction.graph.writing import check_format, finish_swap, writing


def list_scenarios(graph: Graph, table: str | None = None) -> list[Row]:
    """The properties of each `Scenario` node, the latest first."""
    if table is not None:
        find_table(graph, table)
    return [row["scenario"] for row in graph.read("scenario/list", table=table, name=None)]


def find_scenario(graph: Graph, name: str | None, table: str | None = None) -> Row:
    """The scenario of that name or, with no name, the latest."""
    stored = list_scenarios(graph, table)
    found = [scenario for scenario in stored if scenario["name"] == name] if name else stored[:1]
    if not found:
        hint = suggestion(name or "", (scenario["name"] for scenario in stored))
        raise InputError(
            f"There is no scenario {name!r}.{hint} To list them: graphsanction scenarios"
            if stored
            else "No scenario is stored yet. Solve one first: graphsanction solve USA CHN"
        )
    if len(found) > 1:
        tables = " and ".join(scenario["table"] for scenario in found)
        raise InputError(f"There is a scenario {name!r} on each of {tables}. Name the table.")
    check_format(found[0])
    return found[0]


def read_result(graph: Graph, name: str | None, table: str | None = None) -> Row:
    """All that `solve` reports of a stored scenario."""
    found = find_scenario(graph, name, table)
    (row,) = graph.read("scenario/list", table=found["table"], name=found["name"])
    stored = row["scenario"]
    return dict(json.loads(stored["report"]), stale=stored["stale"])


def drop_scenario(graph: Graph, name: str, table: str | None = None) -> None:
    """Take a scenario out of view at once, then delete its edges."""
    with writing(graph):
        stored = find_scenario(graph, name, table)
        graph.write("scenario/begin_drop", table=stored["table"], name=stored["name"])
        finish_swap(graph.write)
