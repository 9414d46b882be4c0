"""Which table a file, zip or folder holds, and in what layout. Only content decides the layout."""

import posixpath
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path

from graphsanction.errors import InputError
from graphsanction.tables.facts import year_in_name
from graphsanction.tables.files.members import Member, members_of
from graphsanction.tables.files.sheet import Dialect, Sheet, sheets_of
from graphsanction.tables.grid import Grid, tidy
from graphsanction.tables.layout import Layout, matches, shipped_layouts
from graphsanction.tables.readers.blocks import named, read_bare, read_blocks
from graphsanction.tables.readers.headers import HEADERS
from graphsanction.tables.readers.long import find_fields, read_long
from graphsanction.tables.readers.matrix import read_matrix

IN_PARTS = {"blocks": read_blocks, "bare": read_bare}
ORDER = [*IN_PARTS, "long", *HEADERS]
"""A long table's header could pass for a matrix's, so it is looked for first."""
LISTED = 12


@dataclass(frozen=True)
class Found:
    """A table that has been recognised and not yet read."""

    layout: Layout
    members: Sequence[Member]
    """The files that it is read from; the first has the flows."""
    sheet: str
    read: Callable[[], Grid]

    @property
    def name(self) -> str:
        return posixpath.join(self.members[0].name, self.sheet).removesuffix("/")


@dataclass(frozen=True)
class Search:
    """What the user has said of the table to look for."""

    layout: Layout | None
    year: int | None
    member: str | None
    dialect: Dialect

    def layouts(self) -> list[Layout]:
        known = [self.layout] if self.layout else shipped_layouts()
        return sorted(known, key=lambda layout: ORDER.index(layout.reader))


def find_table(path: Path, search: Search, stack: ExitStack) -> Found:
    """The one table under `path` that the search allows."""
    members = members_of(path, stack)
    alone = [member.place for member in members] == [str(path)]
    likely = members if alone else _likely(members, search)
    damage: list[InputError] = []
    tables = list(_in_parts(path, likely, members, search, stack))
    whole = _in_one_file(likely, search, stack, damage)
    # A workbook is slow to open, so of many files only enough are tried to know that there are two.
    tables = tables or list(whole if len(likely) == 1 else islice(whole, 2))
    if search.member:
        tables = [table for table in tables if _is_called(table.name, search.member)]
    if search.year and (len(tables) > 1 or not alone):
        dated = [table for table in tables if str(search.year) in table.sheet]
        tables = dated or [t for t in tables if _may_be_of(t.members[0], search.year) or alone]
    if damage and len(tables) < 2:
        raise damage[0]
    if len(tables) == 1:
        return tables[0]
    if tables:
        raise _several(path, tables, likely)
    if alone and not search.member:
        raise _unrecognised(members[0], search, stack)
    raise _none(path, members, search)


def _likely(members: Sequence[Member], search: Search) -> list[Member]:
    """The members whose names fit the year and the name asked for."""
    called = [m for m in members if search.member and _is_called(m.name, search.member)]
    likely = called or list(members)
    if not search.year:
        return likely
    dated = [member for member in likely if year_in_name(member.name) == search.year]
    undated = [member for member in likely if year_in_name(member.name) is None]
    return dated or [member for member in undated if str(search.year) in member.name] or undated


def _may_be_of(member: Member, year: int) -> bool:
    return year_in_name(member.name) in (None, year)


def _is_called(name: str, wanted: str) -> bool:
    return "/" + wanted.replace("\\", "/").strip("/").casefold() + "/" in f"/{name.casefold()}/"


def _in_one_file(
    members: Sequence[Member], search: Search, stack: ExitStack, damage: list[InputError]
) -> Iterator[Found]:
    """The largest files first. One that cannot be opened is put in `damage`, unless it is clutter."""
    largest = max((member.size for member in members), default=0)
    for member in sorted(members, key=lambda member: -member.size):
        try:
            for sheet in sheets_of(member, search.dialect, stack):
                yield from islice(_readings(member, sheet, search), 1)
        except InputError as error:
            damage += [error] * (member.size > largest / 2 or not largest)


def _readings(member: Member, sheet: Sheet, search: Search) -> Iterator[Found]:
    words = _words(sheet)
    for layout in search.layouts():
        if layout.reader in IN_PARTS or not (search.layout or layout.marked(words)):
            continue
        if layout.reader == "long":
            if fields := find_fields(sheet, layout):
                read = partial(read_long, sheet, fields, layout, search.year)
                yield Found(layout, [member], sheet.name, read)
        elif header := HEADERS[layout.reader](sheet, layout):
            yield Found(layout, [member], sheet.name, partial(read_matrix, sheet, header))


def _in_parts(
    path: Path,
    likely: Sequence[Member],
    members: Sequence[Member],
    search: Search,
    stack: ExitStack,
) -> Iterator[Found]:
    """Tables of several files. Each is known by the file of its flows, or of its coefficients."""
    taken = set()
    for layout in search.layouts():
        for key in ("flows", "coefficients") if layout.reader in IN_PARTS else ():
            for main in named(likely, layout.find.get(key)):
                folder = posixpath.dirname(main.name)
                identity = folder if layout.reader == "blocks" else main.name
                parts = _parts(path, main, members, layout, stack) | {key: main}
                if identity in taken or len(parts) == 1:
                    continue
                if key == "flows":
                    parts.pop("coefficients", None)
                sheets = {part: Sheet(member, search.dialect) for part, member in parts.items()}
                if key == "coefficients" and "flows" in parts:
                    continue
                if search.layout or layout.marked(_words(sheets[key])):
                    taken.add(identity)
                    used = list(dict.fromkeys([main, *parts.values()]))
                    yield Found(layout, used, "", partial(IN_PARTS[layout.reader], sheets, layout))


def _parts(
    path: Path, main: Member, members: Sequence[Member], layout: Layout, stack: ExitStack
) -> dict[str, Member]:
    """The files that go with the flows: those of their folder and year, and any labels nearby."""
    folder, year = posixpath.dirname(main.name), year_in_name(main.name)
    near = [m for m in members if m.name.startswith(folder and f"{folder}/")]
    near = [member for member in near if not year or _may_be_of(member, year)]
    near.sort(key=lambda member: -len(posixpath.commonprefix([member.name, main.name])))
    around = list(members)
    if "beside" in layout.find:
        beside = (
            p for p in path.resolve().parent.iterdir() if matches(layout.find["beside"], p.name)
        )
        around += [member for other in sorted(beside) for member in members_of(other, stack)]
    parts = {}
    for key, pattern in layout.find.items():
        found = named(near, pattern) or named(around if key.endswith("labels") else [], pattern)
        if found and key != "beside":
            parts[key] = found[0]
    return parts


def _words(sheet: Sheet) -> str:
    return "\n".join({cell for row in sheet.head.values() for cell in row})


def _several(path: Path, tables: Sequence[Found], members: Sequence[Member]) -> InputError:
    names = sorted(table.name for table in tables)
    if all(len(table.members) == 1 and not table.sheet for table in tables) or (
        len({table.members[0] for table in tables if table.sheet}) > 1
    ):
        kinds = {posixpath.splitext(table.members[0].name)[1].casefold() for table in tables}
        names = sorted(m.name for m in members if posixpath.splitext(m.name)[1].casefold() in kinds)
    years = [year_in_name(name) for name in names]
    if None not in years and len(set(years)) == len(years):
        listed = ", ".join(map(str, sorted(filter(None, years))))
        return InputError(f"{path} holds tables for {listed}. Choose one with --year.")
    return InputError(f"{path} holds several tables: {_listed(names)}. Choose one with --member.")


def _none(path: Path, members: Sequence[Member], search: Search) -> InputError:
    names = [member.name for member in members]
    wanted = f" called {search.member}" if search.member else ""
    wanted += f" for {search.year}" if search.year else ""
    mend = "Ask for one of those" if wanted else "Give the table's own file, to learn what is amiss"
    held = f"It has: {_listed(names)}. {mend}." if names else "It is empty. Check the path."
    return InputError(f"{path} holds no table{wanted}. {held}")


def _unrecognised(member: Member, search: Search, stack: ExitStack) -> InputError:
    start = member.start()
    if start.lstrip().lower().startswith((b"<!doctype", b"<html", b"<?xml")):
        return InputError(f"{member.place} is a web page, not a table. Download the table again.")
    if start.startswith(b"version https://git-lfs"):
        return InputError(f"{member.place} only points to a file in Git LFS. Run: git lfs pull")
    heads = (sheet.head for sheet in sheets_of(member, search.dialect, stack))
    first = next((row for head in heads for row in head.values()), None)
    if first is None:
        return InputError(f"{member.place} has no header: it is empty or not text. Check the path.")
    wanted = f"the layout {search.layout.name}" if search.layout else "any known layout"
    return InputError(
        f"{member.place} has no header that fits {wanted}; it begins {', '.join(first[:4])[:60]!r}. "
        "A matrix needs labels such as USA_C26, and a long table the columns seller, buyer and "
        "flow. For EXIOBASE or Eora give the zip or folder; for anything else, your own --layout."
    )


def _listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - LISTED:,} more" if len(names) > LISTED else ""
    return ", ".join(map(tidy, names[:LISTED])) + more
