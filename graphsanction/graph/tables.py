"""Listing, finding and dropping the tables in the graph."""

import json

from graphsanction.errors import InputError, suggestion
from graphsanction.graph.connection import Graph, Row
from graphsanction.graph.writing import check_format, tidy_up, writing
from graphsanction.model.economy import Economy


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


def table_of(graph: Graph, economy: Economy) -> Row:
    """The stored table that this economy came from, on which its results belong."""
    stored = find_table(graph, economy.provenance.id)
    if stored["checksum"] != economy.provenance.checksum:
        raise InputError(f"Another table is now loaded as {stored['id']}. Solve again on that one.")
    return stored


def mark_stale(graph: Graph, economy: Economy) -> None:
    """Mark the results that were computed on this economy's countries, but on other numbers."""
    stored = table_of(graph, economy)
    graph.write(
        "table/mark_stale",
        table=stored["id"],
        countries=list(economy.countries),
        whole=len(economy.countries) == stored["countries"],
        fingerprint=economy.fingerprint,
    )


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
