"""A labelled CSV matrix, as `loaders/layouts/labelled-matrix.toml` describes it."""

import csv
import io
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array

from graphsanction.errors import InputError
from graphsanction.model.arrays import Floats
from graphsanction.model.benchmark import benchmark
from graphsanction.model.economy import Economy, Repair
from graphsanction.places import shipped_toml
from graphsanction.tables.names import country_names
from graphsanction.tables.text import read_text


def read_matrix(path: Path) -> Economy:
    """The benchmark of the table in this file, with split economies merged and no rest of world."""
    layout = shipped_toml("layouts/labelled-matrix.toml")
    rows, columns, numbers = _grid(path)
    totals, ignored = set(layout["output"]), set(layout["output"] + layout["other_rows"])
    labels = [label for label in rows if "_" in label and label.split("_")[-1] not in ignored]
    if not labels:
        raise InputError(f"{path} has no row labelled COUNTRY_SECTOR, such as USA_C26.")
    if stray := [label for label in labels if label not in columns]:
        raise InputError(f"{path} has a row {stray[0]} but no such column. Make the labels agree.")
    selling, buying = [rows[label] for label in labels], [columns[label] for label in labels]

    if found := totals & set(columns):
        output = numbers[selling, columns[min(found)]]
    elif found := totals & set(rows):
        output = numbers[rows[min(found)], buying]
    else:
        raise InputError(f"{path} gives no outputs. Add a column or a row labelled OUT.")

    parent = {part: whole for whole, parts in layout["merge"].items() for part in parts}
    cells = [(parent.get(c, c), r) for c, _, r in (label.partition("_") for label in labels)]
    inside = [n for n, cell in enumerate(cells) if cell[0].upper() not in layout["rest_of_world"]]
    kept = {cell: n for n, cell in enumerate(dict.fromkeys(cells[n] for n in inside))}
    merge = csr_array(
        (np.ones(len(inside)), ([kept[cells[n]] for n in inside], inside)), (len(kept), len(cells))
    )
    flows = merge @ csr_array(numbers[np.ix_(selling, buying)]) @ merge.T
    economy = benchmark(list(kept), csr_array(flows), merge @ output)
    merged = tuple(label for label in labels if label.partition("_")[0] in parent)
    dropped = tuple(label for label, cell in zip(labels, cells, strict=True) if cell not in kept)
    repairs = (
        Repair("merged", "cells of split economies merged", merged),
        Repair("rest_of_world", "rest-of-world cells dropped", dropped),
        *economy.repairs,
    )
    return replace(
        economy,
        country_names=country_names(economy.countries),
        repairs=tuple(repair for repair in repairs if repair.places),
    )


def _grid(path: Path) -> tuple[dict[str, int], dict[str, int], Floats]:
    """Row labels, column labels and numbers."""
    reader = csv.reader(io.StringIO(read_text(path)))
    lines = (line for line in reader if any(field.strip() for field in line))
    try:
        columns = [label.strip() for label in next(lines, [])[1:]]
        if not columns:
            raise InputError(f"{path} has no comma-separated header line. Save it as plain CSV.")
        rows = [
            (line[0].strip(), _numbers(line[1:], columns, f"{path}, line {reader.line_num}"))
            for line in lines
        ]
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}, is not CSV: {error}.") from error
    labels = [label for label, _ in rows]
    return _index(labels, path), _index(columns, path), np.array([row for _, row in rows])


def _numbers(fields: Sequence[str], columns: Sequence[str], place: str) -> Floats:
    if len(fields) != len(columns):
        raise InputError(
            f"{place} has {len(fields)} numbers but the header has {len(columns)} labels. "
            "Check that the file is whole."
        )
    numbers = np.zeros(len(fields))
    for n, field in enumerate(fields):
        try:
            numbers[n] = float(field.strip() or 0)
        except ValueError:
            numbers[n] = np.nan
    for n in np.flatnonzero(~np.isfinite(numbers)):
        raise InputError(f"{place}, column {columns[n]}, holds {fields[n]!r}. Put a number there.")
    return numbers


def _index(labels: Sequence[str], path: Path) -> dict[str, int]:
    for label, count in Counter(filter(None, labels)).items():
        if count > 1:
            raise InputError(f"{path} has the label {label} twice. Merge or rename the two.")
    return {label: n for n, label in enumerate(labels)}
