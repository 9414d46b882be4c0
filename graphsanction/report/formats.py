"""JSON and CSV, at full precision."""

import csv
import json
import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TextIO

from graphsanction.report import terminal


def print_rows(rows: Sequence[Mapping[str, Any]], columns: Sequence[str], format: str) -> None:
    """Rows as a table, a JSON list of objects, or CSV."""
    if format == "json":
        print_json([{column: row.get(column) for column in columns} for row in rows])
    elif format == "csv":
        write_csv(sys.stdout, rows, columns)
    elif rows:
        terminal.table(columns, ([row.get(column) for column in columns] for row in rows))
    else:
        terminal.line("No rows.")


def print_json(value: Any) -> None:
    print(json.dumps(_finite(value), indent=2))


def write_csv(file: TextIO, rows: Iterable[Mapping[str, Any]], columns: Sequence[str]) -> None:
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(map(spreadsheet_safe, columns))
    writer.writerows([spreadsheet_safe(row.get(column)) for column in columns] for row in rows)


def spreadsheet_safe(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front.

    >>> spreadsheet_safe("=1+1"), spreadsheet_safe(-1.5), spreadsheet_safe(["A", "B"])
    ("'=1+1", -1.5, '["A", "B"]')
    """
    if isinstance(value, list | dict):
        return json.dumps(_finite(value))
    risky = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if risky else value


def _finite(value: Any) -> Any:
    """JSON has no NaN or infinity, so those become null."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
