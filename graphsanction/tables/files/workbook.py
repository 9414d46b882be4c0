"""A program that writes each sheet of a workbook as CSV: `workbook.py WORKBOOK FOLDER`.

It runs in a process of its own because calamine can abort, rather than raise, when a damaged file
asks for more memory than there is.
"""

import csv
import io
import json
import re
import sys
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

MEMORY_BYTES = 8 * 10**9
UNCOMPUTED = re.compile(rb'(<c r="\w+")(?: s="\d+")?><f>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>')


def write_sheets(workbook: Path, folder: Path) -> list[str]:
    """Write `0.csv`, `1.csv` and so on, and return the names of the sheets."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    book = CalamineWorkbook.from_filelike(_errors_as_text(workbook))
    names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    for number, name in enumerate(names):
        with (folder / f"{number}.csv").open("w", encoding="utf-8", newline="") as file:
            rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            csv.writer(file).writerows(map(_whole_numbers, rows))
    return names


def _whole_numbers(row: Sequence[object]) -> list[object]:
    """A workbook holds 19 as 19.0, which would spoil a code and pass for a decimal point."""
    return [int(cell) if type(cell) is float and cell.is_integer() else cell for cell in row]


def _errors_as_text(workbook: Path) -> io.BytesIO:
    """calamine gives `#REF!`, and a formula that was never computed, as empty: that is, as zero."""
    if not zipfile.is_zipfile(workbook):
        return io.BytesIO(workbook.read_bytes())
    copy = io.BytesIO()
    with zipfile.ZipFile(workbook) as parts, zipfile.ZipFile(copy, "w") as plain:
        for name in parts.namelist():
            part = parts.read(name)
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                part = part.replace(b' t="e"', b' t="str"')
                if b"</f>" in part:
                    part = UNCOMPUTED.sub(rb'\1 t="str"><v>=\2</v></c>', part)
            plain.writestr(name, part)
    copy.seek(0)
    return copy


if __name__ == "__main__":
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
    print(json.dumps(write_sheets(Path(sys.argv[1]), Path(sys.argv[2]))))
