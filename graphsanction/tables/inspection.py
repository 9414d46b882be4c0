"""A table as it was read: the economy, and all that a user should know of how it was arrived at."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from graphsanction.errors import InputError
from graphsanction.model.economy import Economy, Provenance
from graphsanction.tables.accounts import accounts
from graphsanction.tables.balance import Balance
from graphsanction.tables.build import build_economy
from graphsanction.tables.facts import currency_in, unit_in
from graphsanction.tables.files.text import garbled
from graphsanction.tables.grid import Grid
from graphsanction.tables.layout import Layout


@dataclass(frozen=True)
class Inspection:
    economy: Economy
    layout: str = ""
    output_from: str = ""
    rows: Balance | None = None
    columns: Balance | None = None
    recoded: Mapping[str, str] = field(default_factory=dict)
    notes: Sequence[str] = ()

    def told(self, **facts: Any) -> "Inspection":
        """The same, with these facts of its provenance. A unit brings its currency with it."""
        given = {key: value for key, value in facts.items() if value is not None}
        if "unit" in given:
            given.setdefault("currency", currency_in(given["unit"]))
        provenance = replace(self.economy.provenance, **given)
        return replace(self, economy=replace(self.economy, provenance=provenance))

    def summary(self) -> dict[str, Any]:
        """As plain values: the object of `inspect --format json`."""
        economy = self.economy
        return asdict(economy.provenance) | {
            "layout": self.layout,
            "countries": len(economy.countries),
            "sectors": len(economy.sectors),
            "cells": len(economy.output),
            "links": economy.flows.nnz,
            "output": float(economy.output.sum()),
            "output_from": self.output_from,
            "value_added": None
            if economy.value_added is None
            else float(economy.value_added.sum()),
            "rows": self.rows and asdict(self.rows),
            "columns": self.columns and asdict(self.columns),
            "recoded": dict(self.recoded),
            "notes": list(self.notes),
            "repairs": [r.summary() | {"places": list(r.places)} for r in economy.repairs],
            "country_names": {code: economy.country_name(code) for code in economy.countries},
            "sector_names": {code: economy.sector_name(code) for code in economy.sectors},
        }


def inspect_grid(
    grid: Grid, layout: Layout, keep_rest_of_world: bool, keep_split: bool
) -> Inspection:
    """The grid's economy, with the unit, year and credit that it and its layout state."""
    words = (f"{x} {x.item_name} {x.country_name}" for x in grid.rows)
    if odd := garbled(" ".join(words), grid.notes):
        raise InputError(
            f"{grid.place} has labels in an unknown code page ({odd!r}). "
            "Name it, as in --encoding cp1251, or save the file as UTF-8."
        )
    table = accounts(grid, layout)
    unit, year = unit_in(grid.title) or layout.unit or Provenance.unit, grid.year
    del grid  # a large table's numbers are better not held twice
    economy, recoded = build_economy(table, layout, keep_rest_of_world, keep_split)
    notes = list(dict.fromkeys(table.notes))
    found = Inspection(
        economy, layout.name, table.output_from, table.rows, table.columns, recoded, notes
    )
    return found.told(unit=unit, year=year, credit=layout.credit)
