"""Sentences and tables on standard output. Whatever is passed in stays text, never markup."""

import json
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from graphsanction.report.numbers import significant

WIDTH = 80


def _console(width: int | None = None) -> Console:
    width = width or (None if sys.stdout.isatty() else WIDTH)
    return Console(width=width, markup=False, highlight=False, emoji=False)


def line(text: str = "", style: str = "") -> None:
    """A sentence, wrapped to the screen."""
    console = _console()
    for part in Text(text).wrap(console, min(console.width, 100)):
        console.print(Text(part.plain.rstrip(), style), soft_wrap=True)


def verbatim(text: str) -> None:
    """A command, an address or a path, on one line so that it can be copied."""
    _console().print(text, soft_wrap=True)


def heading(text: str) -> None:
    line()
    line(text, "bold")


def table(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Numbers go right and are never cut; text wraps. Too wide a table becomes records."""
    values = list(rows)
    shown = [[_cell(value) for value in row] for row in values]
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    least = 0
    for n, name in enumerate(columns):
        texts = [row[n] for row in shown]
        numeric = any(texts) and all(_is_number(text) for text in texts if text)
        longest = max(map(len, " ".join([*texts, name.replace("_", " ")]).split()), default=1)
        header = name if len(name) <= max(longest, *map(len, texts), 0) else name.replace("_", " ")
        roomy = sum(len(c) + 2 for c in columns) + 4 * len(columns) < _console().width
        grid.add_column(
            Text(name if roomy else header),
            justify="right" if numeric else "left",
            overflow="fold",
            min_width=min(longest, 24),
        )
        least += min(longest, 24) + 2
    if least - 2 > _console().width:
        return records(columns, values)
    for row in shown:
        grid.add_row(*map(Text, row))
    console = _console()
    for segments in console.render_lines(grid, pad=False):
        text = Text.assemble(*((part.text, part.style or "") for part in segments))
        text.rstrip()
        console.print(text, soft_wrap=True)
    return None


def records(columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    """Each row as lines of a name and a value."""
    width = max(map(len, columns))
    for n, row in enumerate(rows):
        if n:
            line()
        for name, value in zip(columns, row, strict=True):
            verbatim(f"{name:<{width}}  {_cell(value)}".rstrip())


def _is_number(text: str) -> bool:
    return text.lstrip("+-").replace(",", "").replace(".", "").rstrip("%").split("e")[0].isdigit()


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return significant(value)
    if isinstance(value, int):
        return f"{value:,}" if abs(value) >= 10_000 else str(value)
    if isinstance(value, list):
        return ", ".join(map(_cell, value))
    if isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False)
    return "".join(c if c.isprintable() else " " for c in ("" if value is None else str(value)))
