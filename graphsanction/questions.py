"""Library queries asked in a user's words, which are checked against the graph first.

In Browser a mistyped name gives no rows. Here it gives an error that says what was meant.
"""

from collections.abc import Callable, Mapping
from typing import Any

from graphsanction import progress
from graphsanction.errors import InputError, suggestion
from graphsanction.graph.ask import Answer, run_query
from graphsanction.graph.connection import Graph, Row
from graphsanction.graph.library import Query, find_query
from graphsanction.graph.pull import pull_outline
from graphsanction.graph.results import KINDS, find_result
from graphsanction.graph.tables import find_table, list_tables
from graphsanction.model.economy import Economy
from graphsanction.tables.codes import find_cells_or_countries, find_country, find_place
from graphsanction.tables.names import find_cell, find_sector

FINDERS: dict[str, Callable[[Economy, Any], Any]] = {
    **dict.fromkeys(["country", "partner", "exporter", "importer"], find_country),
    **dict.fromkeys(["seller", "buyer"], find_cell),
    "code": find_place,
    "sector": find_sector,
    "codes": find_cells_or_countries,
}
"""A query's parameter with one of these names is turned into the table's own codes."""
RELATIONS = ("third party", "adjacent", "named", "any")


def ask(graph: Graph, name: str, given: Mapping[str, Any]) -> Answer:
    """The rows of the library query of that name."""
    query = find_query(name)
    values = query.values(given)
    if values.get("relation", "any") not in RELATIONS:
        hint = suggestion(values["relation"], RELATIONS)
        raise InputError(f"There is no such relation.{hint} Use one of: {', '.join(RELATIONS)}.")
    subject = _find_subject(graph, query, values)
    if words := [key for key in FINDERS if values.get(key)]:
        outline = pull_outline(graph, values["table"])
        values |= {key: FINDERS[key](outline, values[key]) for key in words}
    progress.say(f"{query.title} ({subject})")
    with progress.task("Asking the graph", after=1):
        return run_query(graph, query, values)


def _find_subject(graph: Graph, query: Query, values: Row) -> str:
    """Settle in `values` which table and result the query is about, and say which."""
    for kind in KINDS:
        if kind in values:
            stored = find_result(graph, kind, values[kind], values["table"])
            values[kind], values["table"] = stored["name"], stored["table"]
            _check(graph, query, stored, values)
            stale = ", stale: the table has been edited since" if stored["stale"] else ""
            return f"{stored['name']} on {stored['table']}{stale}"
    if "name" in values:
        sets = graph.read("findings/list_sets", table=values["table"])
        if not (found := [row for row in sets if values["name"] in (None, row["name"])]):
            hint = suggestion(values["name"] or "", (row["name"] for row in sets))
            raise InputError(
                f"There is no such starved set.{hint} To make one: graphsanction starve"
            )
        values |= found[0]
        return f"{values['name']} on {values['table']}"
    if values["table"] is None:
        loaded = sorted(list_tables(graph), key=lambda t: (t["id"] == "icio-2022", t["loaded_at"]))
        values["table"] = loaded[-1]["id"] if loaded else "icio-2022"
    table = find_table(graph, values["table"])
    if "link_census" in query.text and not table.get("link_census"):
        raise InputError(
            f"{table['id']} has no link census. Add one: graphsanction atlas --link-census"
        )
    return str(table["id"])


def _check(graph: Graph, query: Query, stored: Row, values: Row) -> None:
    if values.get("other"):
        find_result(graph, "scenario", values["other"], values["table"])
    if "a.third_party_census" in query.text and not stored["third_party_census"]:
        raise InputError(
            f"The atlas {stored['name']} has no third-party census. "
            "Solve it again with: graphsanction atlas --third-party-census"
        )
