"""The tables that can be had by name, with their terms and credit."""

from collections.abc import Mapping, Sequence
from typing import Any

from graphsanction.report.formats import print_rows
from graphsanction.report.terminal import heading, line, verbatim


def print_catalogue(entries: Sequence[Mapping[str, Any]], format: str) -> None:
    if format != "table":
        return print_rows(entries, list(entries[0]), format)
    line("Load one with: graphsanction load NAME")
    for entry in entries:
        names = entry["names"] or [f"{entry['name']} (by hand: {entry['by_hand']})"]
        heading(f"{names[0]} to {names[-1]}" if len(names) > 1 else names[0])
        line(f"{entry['title']}, in {entry['unit']}." if entry["unit"] else f"{entry['title']}.")
        for key in ("terms", "credit"):
            if entry[key]:
                line(f"{key.title()}: {entry[key]}", "dim")
        if entry["by_hand"]:
            verbatim(entry["page"])
    return None
