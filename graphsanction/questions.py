"""Library queries asked in a user's words, which are checked against the graph first.

In Browser a mistyped name gives no rows. Here it gives an error that says what was meant.
"""

from collections.abc import Mapping
from typing import Any

from graphsanction import progress
from graphsanction.errors import InputError
from graphsanction.graph.ask import Answer, run_query
from graphsanction.graph.connection import Graph
from graphsanction.graph.library import find_query
from graphsanction.graph.pull import pull_outline
from graphsanction.graph.results import find_result
from graphsanction.tables.names import find_countries


def ask(graph: Graph, name: str, given: Mapping[str, Any]) -> Answer:
    """The rows of the library query of that name."""
    query = find_query(name)
    values = query.values(given)
    stored = find_result(graph, "scenario", values["scenario"], values["table"])
    values["scenario"], values["table"] = stored["name"], stored["table"]
    progress.say(f"{query.title}: {stored['name']} on {stored['table']}")
    if values.get("country"):
        codes, _ = find_countries(pull_outline(graph, values["table"]), [values["country"]])
        if len(codes) > 1:
            raise InputError(f"{values['country']} is a group. Name one country.")
        values["country"] = codes[0]
    return run_query(graph, query, values)
