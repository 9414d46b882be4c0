"""A loaded table, described."""

from collections.abc import Mapping, Sequence
from typing import Any

from graphsanction.report import terminal
from graphsanction.report.formats import print_json, print_rows
from graphsanction.report.terminal import heading, line

PLACES_SHOWN = 8
COUNTED = {"countries": "country", "sectors": "sector", "cells": "cell", "links": "link"}


def print_table(table: Mapping[str, Any], format: str, codes: bool = False) -> None:
    """Its size, source and repairs and, with `codes`, its countries and sectors."""
    if format == "json":
        return print_json(dict(sorted(table.items())))
    if format == "csv":
        return print_rows([table], sorted(table), format)
    print_size(table)
    print_source(table)
    line("Repairs:" if table["repairs"] else "No repair was needed.")
    print_repairs(table["repairs"])
    if codes:
        print_codes(table)
    return None


def print_size(table: Mapping[str, Any]) -> None:
    year = f", {table['year']}" if table.get("year") else ""
    line(f"{table['id']}{year}, in {table['unit']}", "bold")
    counts = (f"{table[key]:,} {one if table[key] == 1 else key}" for key, one in COUNTED.items())
    line(f"{', '.join(counts)}.")


def print_codes(table: Mapping[str, Any]) -> None:
    heading("Countries")
    line(", ".join(f"{code} {name}" for code, name in table["country_names"].items()))
    heading("Sectors")
    terminal.table(["code", "name"], table["sector_names"].items())


def print_source(table: Mapping[str, Any]) -> None:
    line(f"Source: {table['source'].rstrip('.')}. {table['credit']}", "dim")


def print_repairs(repairs: Sequence[Mapping[str, Any]], shown: int = PLACES_SHOWN) -> None:
    for repair in repairs:
        more = repair["count"] - shown
        places = ", ".join(repair["places"][:shown])
        line(
            f"- {repair['count']:,} {repair['description']}: {places}"
            + f" and {more:,} more" * (more > 0)
        )
