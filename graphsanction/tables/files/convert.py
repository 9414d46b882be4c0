"""Workbooks and Parquet, Stata and R files as CSV, so that one reader serves every format."""

import json
import re
import subprocess
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.csv

from graphsanction.errors import InputError
from graphsanction.tables import limits
from graphsanction.tables.files import workbook

Converter = Callable[[Path, Path, str], list[str]]
"""Given a file, a folder and the file's place, writes `0.csv`, `1.csv`... and names the sheets."""


def converter(start: bytes) -> Converter | None:
    """What converts a file that starts with these bytes; None if it can only be text."""
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _workbook
    if start.startswith(b"PAR1"):
        return _guarded(_parquet, "Parquet")
    if start.startswith(b"<stata_dta>") or start[:3] in (b"q\x02\x01", b"r\x02\x01", b"s\x02\x01"):
        return _guarded(_stata, "Stata")
    if start.startswith((b"RDX2\n", b"RDX3\n")):
        return _guarded(_r_data, "R")
    return None


def _workbook(path: Path, folder: Path, place: str) -> list[str]:
    command = [sys.executable, "-P", workbook.__file__, str(path), str(folder)]
    done = subprocess.run(command, capture_output=True, check=False)
    if done.returncode == 0:
        return list(json.loads(done.stdout))
    if re.search(b"memory|limit", done.stderr, re.I):
        raise InputError(
            f"{place} has a sheet too large to open. Delete any stray cell far from the table, "
            "or save the sheet as CSV."
        )
    raise InputError(
        f"{place} cannot be opened as a workbook: it is cut short, damaged or locked by a "
        "password. Get a whole copy, or save the sheet as CSV."
    )


def _guarded(write: Callable[[Path, Path, str], None], kind: str) -> Converter:
    def convert(path: Path, folder: Path, place: str) -> list[str]:
        try:
            with warnings.catch_warnings(action="ignore"):
                write(path, folder / "0.csv", place)
        except InputError:
            raise
        except Exception as error:  # on a damaged file these libraries raise errors of any type
            raise InputError(
                f"{place} cannot be read as a {kind} file: it is cut short or damaged. "
                "Get a whole copy, or save the table as CSV."
            ) from error
        return [""]

    return convert


def _parquet(path: Path, target: Path, place: str) -> None:
    import pyarrow.parquet

    with pyarrow.parquet.ParquetFile(path) as file:
        values = file.metadata.num_rows * file.metadata.num_columns
        limits.within(limits.LABELS**2, values, place, "values")
        with pyarrow.csv.CSVWriter(target, file.schema_arrow) as writer:
            for batch in file.iter_batches():
                writer.write(batch)


def _stata(path: Path, target: Path, place: str) -> None:
    import pandas as pd

    _write(pd.read_stata(path), target)


def _r_data(path: Path, target: Path, place: str) -> None:
    try:
        import rdata
    except ImportError as error:
        raise InputError(
            f"{place} is an R file, whose reader is an extra. "
            "Install it with: pip install 'graphsanction[r]'"
        ) from error
    frames = [item for item in rdata.read_rda(path).values() if hasattr(item, "columns")]
    if len(frames) != 1:
        raise InputError(f"{place} holds {len(frames)} data frames. Save the table by itself.")
    _write(frames[0], target)


def _write(frame: Any, target: Path) -> None:
    pyarrow.csv.write_csv(pa.Table.from_pandas(frame, preserve_index=False), target)
