"""Tables as CSV and Parquet files. Each file appears whole or not at all."""

import json
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from graphsanction.errors import InputError
from graphsanction.places import replacing
from graphsanction.report.formats import spreadsheet_safe

if TYPE_CHECKING:
    import networkx as nx


def make_folder(folder: Path) -> None:
    """Find out now, not after the work is done, that the files cannot go there."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"Cannot make the folder {folder}: {error.strerror}. Choose another."
        ) from error
    if not os.access(folder, os.W_OK):
        raise InputError(f"The folder {folder} is read-only. Choose another.")


def save_table(table: pd.DataFrame, folder: Path, name: str) -> None:
    save_csv(table, folder / f"{name}.csv")
    save_parquet(table, folder / f"{name}.parquet")


def save_rows(rows: Sequence[Mapping[str, Any]], folder: Path, name: str) -> None:
    """As `save_table`, with each list or mapping as JSON text."""
    flat = [
        {k: json.dumps(x) if isinstance(x, list | dict) else x for k, x in r.items()} for r in rows
    ]
    save_table(pd.DataFrame(flat), folder, name)


def save_csv(table: pd.DataFrame, path: Path) -> None:
    texts = table.select_dtypes(exclude=["number", "bool"]).astype(object).map(spreadsheet_safe)
    safe = table.assign(**{str(name): texts[name] for name in texts}).rename(
        columns=spreadsheet_safe
    )
    with replacing(path) as draft:
        safe.to_csv(draft, index=False, lineterminator="\n")


def save_parquet(table: pd.DataFrame, path: Path) -> None:
    with replacing(path) as draft:
        table.to_parquet(draft, index=False)


def save_graphml(graph: "nx.DiGraph[str]", path: Path) -> None:
    import networkx as nx

    with replacing(path) as draft:
        nx.write_graphml(graph, draft)
