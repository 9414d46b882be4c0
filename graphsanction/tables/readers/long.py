"""A long table: one line for each flow, which names its seller and its buyer."""

import io
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
from scipy.sparse import csr_array

from graphsanction.errors import InputError
from graphsanction.model.arrays import Floats, Ints
from graphsanction.tables import limits
from graphsanction.tables.files.numbers import decimal_mark, parse_numbers
from graphsanction.tables.files.sheet import Sheet
from graphsanction.tables.grid import Grid, Key, Label, tidy
from graphsanction.tables.layout import Layout, matches

SIDES = ("seller", "buyer")


@dataclass(frozen=True)
class Fields:
    """The header of a long table."""

    line: int
    names: list[str]
    at: Mapping[str, int]
    """Where each field that the layout looks for stands."""


def find_fields(sheet: Sheet, layout: Layout) -> Fields | None:
    for line, names in sheet.head.items():
        spelled = list(enumerate(name.replace(" ", "_").replace("-", "_") for name in names[:200]))
        at = {k: n for k, word in layout.find.items() for n, name in spelled if matches(word, name)}
        ends = (side in at or {f"{side}_country", f"{side}_sector"} <= set(at) for side in SIDES)
        if "flow" in at and all(ends):
            return Fields(line, names, at)
    return None


def read_long(sheet: Sheet, fields: Fields, layout: Layout, year: int | None) -> Grid:
    """Outputs are a field that gives the seller's, or lines of their own whose buyer is `OUT`."""
    decimal, labels, years = decimal_mark(sheet), Labels(sheet, layout), set()
    parts: dict[str, list[Ints | Floats]] = {}
    for lines, records in _records(sheet, fields):
        read: dict[str, Ints | Floats] = {"line": lines}
        for side in SIDES:
            read[side] = labels.number(records, side, lines)
        for key in records.keys() & {"flow", "output", "value_added", "year"}:
            place = partial(_place, sheet, lines, fields.names[fields.at[key]])
            read[key] = parse_numbers(records[key], decimal, place)
        years.update(map(int, np.unique(read.get("year", []))))
        chosen = read.pop("year") == year if year and "year" in read else slice(None)
        for key, values in read.items():
            parts.setdefault(key, []).append(values[chosen])
    if not parts:
        raise InputError(f"{sheet.place} has a header but no flows. Check that the file is whole.")
    if years and year not in years and (year or len(years) > 1):
        listed = ", ".join(map(str, sorted(years)[:50]))
        raise InputError(f"{sheet.place} has flows of {listed}. Choose one with --year.")
    table = {key: np.concatenate(parts.pop(key)) for key in list(parts)}
    title = "\n".join(" ".join(row) for line, row in sheet.head.items() if line < fields.line)
    grid = _grid(sheet, table, labels.found)
    return replace(grid, title=title, year=(year or min(years)) if years else None)


class Labels:
    """Numbers the labels of sellers and buyers in the order in which they turn up."""

    def __init__(self, sheet: Sheet, layout: Layout) -> None:
        self.sheet, self.layout = sheet, layout
        self.found: list[Label] = []
        self._by_key: dict[Key, int] = {}
        self._by_text: dict[str, int] = {}

    def number(self, records: Mapping[str, pa.Array], side: str, lines: Ints) -> Ints:
        parts = [records.get(f"{side}_{part}") for part in ("country", "sector")]
        whole = any(part is None for part in parts)
        texts = records[side] if whole else pc.binary_join_element_wise(*parts, "\n")
        coded = texts.dictionary_encode()
        codes = coded.indices.to_numpy()
        firsts = lines[np.unique(codes, return_index=True)[1]].tolist()
        numbers = map(self._one, coded.dictionary.to_pylist(), firsts)
        return np.fromiter(numbers, np.int32)[codes]

    def _one(self, text: str, line: int) -> int:
        if text not in self._by_text:
            parts, place = [tidy(part) for part in text.split("\n")], self.sheet.at(line)
            if len(parts) == 1:
                label = self.layout.split(parts[0], place)
            else:
                label = self.layout.label(parts[0], parts[1], place)
            if label.role not in (None, "final_uses") and label.key[0] == label.key[1]:
                label = replace(label, country="")
            self._by_text[text] = self._by_key.setdefault(label.key, len(self.found))
            self.found += [label] * (self._by_text[text] == len(self.found))
            limits.within(limits.LABELS, len(self.found), self.sheet.place, "labels")
        return self._by_text[text]


def _records(sheet: Sheet, fields: Fields) -> Iterator[tuple[Ints, dict[str, pa.Array]]]:
    """Batches of line numbers and of the fields on those lines. A footnote is passed over."""
    first, width, mark = 1, 0, sheet.delimiter
    remark = f'^[{mark}]*("[^"]*\\w \\w[^"]*"|[^"{mark}]*\\w \\w[^"{mark}]*)[{mark}]*$'
    for block in sheet.blocks():
        texts = pc.split_pattern(pa.array([block.removesuffix("\n")]), "\n").values
        lines = np.arange(first, first + len(texts))
        first += len(texts)
        bare = pc.utf8_trim(texts, f' \t"{mark}')
        wanted = (lines > fields.line) & np.asarray(pc.not_equal(bare, ""))
        if " " in block and mark != " ":
            wanted &= ~np.asarray(pc.match_substring_regex(texts, remark))
        if not wanted.any():
            limits.within(limits.BLANK_LINES, len(lines) + 1, sheet.place, "blank lines")
            continue
        below = (len(row) for line, row in sheet.head.items() if line > fields.line)
        width = width or max(next(below, 0), max(fields.at.values()) + 1)
        yield _parsed(sheet, fields, width, texts.filter(wanted), lines[wanted])


def _parsed(
    sheet: Sheet, fields: Fields, width: int, texts: pa.Array, lines: Ints
) -> tuple[Ints, dict[str, pa.Array]]:
    odd: list[pyarrow.csv.InvalidRow] = []

    def set_aside(row: pyarrow.csv.InvalidRow) -> str:
        odd.append(row)
        return "skip"

    if pc.any(pc.match_substring(texts, ' "')).as_py():
        texts = pc.replace_substring_regex(texts, f'(^|[{sheet.delimiter}]) +"', r'\1"')
    names, content = list(map(str, range(width))), "\n".join([*texts.to_pylist(), ""]).encode()
    table = pyarrow.csv.read_csv(
        io.BytesIO(content),
        pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=len(content) + 1),
        pyarrow.csv.ParseOptions(delimiter=sheet.delimiter, invalid_row_handler=set_aside),
        pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
    )
    for row in odd:
        raise InputError(
            f"{sheet.place}, {sheet.at(lines[row.number - 1])}, has {row.actual_columns} fields "
            f"where {width} are expected. The file is cut short, or that line needs mending."
        )
    if len(table) != len(lines):
        raise InputError(f"{sheet.place} has a quotation that runs over a line's end. Close it.")
    return lines, {key: table[n].combine_chunks() for key, n in fields.at.items()}


def _place(sheet: Sheet, lines: Ints, name: str, position: int) -> str:
    return f"{sheet.place}, {sheet.at(lines[position])}, column {name}"


def _grid(sheet: Sheet, table: Mapping[str, Ints], labels: list[Label]) -> Grid:
    """Only flows that exist are listed, so a cell need not turn up on both sides."""
    sellers, buyers, flows = table["seller"], table["buyer"], table["flow"]
    size = len(labels) + 2
    numbers = csr_array((flows, (sellers, buyers)), shape=(size, size))
    if numbers.nnz < len(flows):
        _refuse_repeat(sheet, table, labels)
    named = np.array([bool(label.country and not label.role) for label in labels] + [False] * 2)
    selling, buying = (np.bincount(side, minlength=size) > 0 for side in (sellers, buyers))
    totals = np.isin(sellers, [n for n, label in enumerate(labels) if label.role == "output"])
    selling[buyers[totals]] |= named[buyers[totals]]
    buying |= named & selling

    own = np.flatnonzero(named & selling)
    output, added = np.full_like(own, size - 2), np.full_like(own, size - 1)
    for key, ends, side in (
        ("output", (own, output), buying),
        ("value_added", (added, own), selling),
    ):
        if key in table:
            amounts = _of_sellers(sheet, table, labels, key)[own]
            numbers = numbers + csr_array((amounts, ends), shape=(size, size))
            side[size - 2 + (key == "value_added")] = True
    labels = [*labels, Label("", "its output", "", "output")]
    labels.append(Label("", "its value added", "", "value_added"))
    rows, columns = np.flatnonzero(selling), np.flatnonzero(buying)
    on_sides = ([labels[n] for n in side] for side in (rows, columns))
    return Grid(
        sheet.place, next(on_sides), next(on_sides), numbers[rows][:, columns], notes=sheet.notes
    )


def _refuse_repeat(sheet: Sheet, table: Mapping[str, Ints], labels: list[Label]) -> None:
    pairs = table["seller"].astype(int) * len(labels) + table["buyer"]
    order = np.argsort(pairs, kind="stable")
    first, second = order[np.argmax(np.diff(pairs[order]) == 0) :][:2]
    raise InputError(
        f"{sheet.place} has the flow from {labels[table['seller'][first]]} to "
        f"{labels[table['buyer'][first]]} twice, at {sheet.at(table['line'][first])} and at "
        f"{sheet.at(table['line'][second])}. Add the two together, or drop one."
    )


def _of_sellers(sheet: Sheet, table: Mapping[str, Ints], labels: list[Label], key: str) -> Floats:
    """By label, an amount that is written on one or more of the lines where it sells."""
    given = np.flatnonzero(table[key])
    sellers, amounts = table["seller"][given], np.zeros(len(labels))
    amounts[sellers] = table[key][given]
    for n in given[amounts[sellers] != table[key][given]][:1]:
        seller = table["seller"][n]
        raise InputError(
            f"{sheet.place}, {sheet.at(table['line'][n])}, gives {labels[seller]} the {key} "
            f"{table[key][n]:g}, but a later line gives {amounts[seller]:g}. Make them agree."
        )
    return amounts
