"""Starved sets and traced chains, written back for the library's queries to show."""

from collections.abc import Sequence

import pandas as pd

from graphsanction.analysis.atlas_result import records
from graphsanction.analysis.trace import Trace
from graphsanction.graph.connection import Graph, Row
from graphsanction.graph.tables import table_of
from graphsanction.graph.writing import FORMAT_VERSION, checked_name, writing
from graphsanction.model.economy import Economy


def write_starved_sets(
    graph: Graph, economy: Economy, name: str, about: Row, sets: Sequence[pd.DataFrame]
) -> None:
    """Store the sets under one name, in place of any others with that name."""
    properties = about | {
        "format_version": FORMAT_VERSION,
        "fingerprint": economy.fingerprint,
        "countries": list(economy.countries),
        "stale": False,
    }
    with writing(graph):
        graph.write(
            "findings/replace_sets",
            table=table_of(graph, economy)["id"],
            name=checked_name(name, "A set's name"),
            properties=properties,
            sets=[records(members.drop(columns="output")) for members in sets],
        )


def write_chains(graph: Graph, scenario: Row, traced: Trace) -> None:
    """Store a trace's chains, in place of the last trace of that code under that scenario."""
    chains = [
        {
            "rank": rank,
            "loss": chain.loss,
            "share": chain.loss / traced.loss,
            "route": chain.route,
            "sellers": [seller for seller, _ in chain.links],
            "buyers": [buyer for _, buyer in chain.links],
        }
        for rank, chain in enumerate(traced.chains, 1)
    ]
    place = {"table": scenario["table"], "name": scenario["name"], "code": traced.code}
    with writing(graph):
        graph.write(
            "findings/replace_chains", **place, solved_at=scenario["solved_at"], chains=chains
        )
