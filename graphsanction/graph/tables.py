"""Listing, finding and dropping the tables in the graph."""

import json

from graphsanction.errors import InputError, suggestion
from graphsanction.graph.connection import Graph, Row
from graphsanction.graph.writing import check_format, tidy_up, writing


def list_tables(graph: Graph) -> list[Row]:
    return [row["table"] for row in graph.read("table/list")]


def find_table(graph: Graph, table: str) -> Row:
    """The properties of the `Table` node, with its repairs as a list."""
    tables = {stored["id"]: stored for stored in list_tables(graph)}
    if table not in tables:
        loaded = f"Loaded: {', '.join(tables)}." if tables else "None is loaded yet."
        raise InputError(
            f"There is no table {table!r}.{suggestion(table, tables)} {loaded} "
            "To add one: graphsanction load SOURCE"
        )
    check_format(tables[table])
    return dict(tables[table], repairs=json.loads(tables[table]["repairs"]))


def describe_table(graph: Graph, table: str) -> Row:
    """`find_table`, with the names of the table's countries and sectors."""
    (names,) = graph.read("table/names", table=table)
    named = {"country_names": dict(names["countries"]), "sector_names": dict(names["sectors"])}
    return find_table(graph, table) | named


def drop_table(graph: Graph, table: str) -> None:
    """Take a table and all its results out of view at once, then delete them."""
    find_table(graph, table)
    with writing(graph):
        graph.write("table/retire", table=table)
        tidy_up(graph)


def holds_nothing(graph: Graph) -> bool:
    """Whether the database has no data, ours or anyone's, beyond unfinished work."""
    foreign = [row for row in graph.read("indexes") if row["foreign"]]
    return not foreign and not graph.read("anything")
