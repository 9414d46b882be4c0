"""A table's cells as they stand in the graph, checked for what an edit may have broken."""

import math
from collections import Counter
from collections.abc import Collection

from graphsanction.errors import InputError
from graphsanction.graph.connection import Graph, Row
from graphsanction.graph.tables import describe_table
from graphsanction.model.economy import positions
from graphsanction.model.sanction import words


def read_cells(graph: Graph, table: str, countries: Collection[str] | None = None) -> list[Row]:
    """The cells in the order of their `index`; with `countries`, only theirs."""
    stored, cells = describe_table(graph, table), graph.read("table/cells", table=table)
    indexes = Counter(cell["index"] for cell in cells if isinstance(cell["index"], int))
    for cell in cells:
        if fault := _fault(cell, stored, indexes):
            raise InputError(
                f"In {table}, the cell {cell['code']} {fault}, or load the table again."
            )
    if countries is not None:
        chosen = words(countries, "countries")
        positions(chosen, list(stored["country_names"]), "country")
        cells = [cell for cell in cells if cell["country"] in chosen]
    if not cells:
        raise InputError(f"{table} has no cell in the countries asked for. Choose others.")
    return cells


def _fault(cell: Row, stored: Row, indexes: Counter[int]) -> str:
    if not is_amount(cell["output"]):
        return f"has the output {cell['output']!r}. Set it to a number, zero or more"
    for part in ("country", "sector"):
        if str(cell[part]) not in stored[f"{part}_names"]:
            return f"has the {part} {cell[part]!r}, which has no {part.title()} node. Restore that"
    if cell["code"] != f"{cell['country']}_{cell['sector']}":
        return f"is {cell['sector']} of {cell['country']}. Make its code say so"
    if not isinstance(cell["index"], int) or cell["index"] < 0 or indexes[cell["index"]] > 1:
        return f"has the index {cell['index']!r}. Give it a whole number that no other cell has"
    return ""


def is_amount(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value < math.inf
