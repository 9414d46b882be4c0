"""What a file would load as: its size, how well it adds up, and every repair."""

import sys
from collections.abc import Mapping
from typing import Any

from graphsanction.report.numbers import percent, significant
from graphsanction.report.table import (
    PLACES_SHOWN,
    print_codes,
    print_repairs,
    print_size,
    print_source,
    print_table,
)
from graphsanction.report.terminal import heading, line, verbatim

SUMS = {"rows": "Rows (sales)", "columns": "Columns (costs)"}


def print_inspection(table: Mapping[str, Any], format: str, everything: bool = False) -> None:
    """With `everything`, no list is cut short and the countries and sectors are listed too."""
    if format != "table":
        return print_table(table, format)
    shown = sys.maxsize if everything else PLACES_SHOWN
    print_size(table)
    added = table["value_added"]
    beside = "no value added is given" if added is None else f"value added {significant(added)}"
    line(f"Output {significant(table['output'])}; {beside}.")
    print_source(table)
    if table["layout"]:
        heading("How it was read")
        line(f"Layout {table['layout']}. Output is {table['output_from']}.")
        if table["recoded"]:
            line(f"Codes: {', '.join(f'{a} is {b}' for a, b in table['recoded'].items())}.")
        for note in [*table["notes"], *missing_unit(table)]:
            line(note)
        heading("How well it adds up")
        for side in SUMS:
            line(balance_sentence(table, side, shown))
    heading("Repairs" if table["repairs"] else "No repair is needed.")
    print_repairs(table["repairs"], shown)
    if everything:
        print_codes(table)
    line()
    line("Nothing was loaded." + " --all lists every place and code." * (not everything), "dim")
    return verbatim(f"SHA-256 {table['checksum']}")


def doubts(table: Mapping[str, Any]) -> list[str]:
    """What whoever loads the table without inspecting it should still be told."""
    off = [side for side in SUMS if table[side] and table[side]["beyond"]]
    return [*table["notes"], *missing_unit(table), *(balance_sentence(table, s, 3) for s in off)]


def missing_unit(table: Mapping[str, Any]) -> list[str]:
    known = table["unit"] != "table units"
    return [] if known else ["The file states no unit. Give one with --unit 'USD million'."]


def balance_sentence(table: Mapping[str, Any], side: str, shown: int) -> str:
    balance = table[side]
    if balance is None:
        lacking = "both final uses and totals" if side == "rows" else "value added"
        return f"{SUMS[side]} cannot be checked without {lacking}."
    if abs(balance["worst"]) < 1e-9:
        return f"{SUMS[side]} add up to output exactly."
    text = f"{SUMS[side]} miss output by {percent(balance['overall'])} in all"
    if not balance["beyond"]:
        return f"{text}, and most at {balance['worst_at']}, by {percent(abs(balance['worst']))}."
    gaps = [f"{label} {gap:+.1%}" for label, gap in balance["beyond"].items()]
    more = f" and {len(gaps) - shown:,} more" * (len(gaps) > shown)
    return f"{text}. Off by over 2%, which is unusual: {', '.join(gaps[:shown])}{more}."
