"""`load`, `inspect` and `catalogue`."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

from graphsanction.cli import options
from graphsanction.cli.options import Format
from graphsanction.cli.stored import print_stored_table

if TYPE_CHECKING:
    from graphsanction.tables.inspection import Inspection


class Mark(StrEnum):
    point = "point"
    comma = "comma"


def _option(name: str, metavar: str | None, text: str, panel: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text, rich_help_panel=panel)


TABLE, FILE = "Table", "If the file needs explaining"
Source = Annotated[
    str, typer.Argument(metavar="SOURCE", help="A file, zip or folder, or a name in the catalogue.")
]
Id = Annotated[str | None, _option("--id", "ID", "Its id. Default: the file's name.", TABLE)]
Year = Annotated[int | None, _option("--year", "Y", "Its year; picks one of several.", TABLE)]
Unit = Annotated[str | None, _option("--unit", "UNIT", "Its unit, such as 'USD million'.", TABLE)]
Currency = Annotated[str | None, _option("--currency", "CODE", "Default: the unit's.", TABLE)]
KeepRest = Annotated[
    bool,
    _option("--keep-rest-of-world", None, "Keep it, as a partner that trade can move to.", TABLE),
]
KeepSplit = Annotated[
    bool, _option("--keep-split", None, "Keep the parts of China and Mexico apart.", TABLE)
]
Layout = Annotated[
    str | None,
    _option("--layout", "NAME", "A layout, or your own TOML file. Default: recognised.", FILE),
]
Member = Annotated[
    str | None, _option("--member", "NAME", "The file in a zip, or the sheet in a workbook.", FILE)
]
Encoding = Annotated[
    str | None, _option("--encoding", "NAME", "A code page, such as cp1250.", FILE)
]
Decimal = Annotated[Mark | None, _option("--decimal", "MARK", "point or comma.", FILE)]


def load(
    context: typer.Context,
    source: Source,
    id: Id = None,
    year: Year = None,
    unit: Unit = None,
    currency: Currency = None,
    keep_rest_of_world: KeepRest = False,
    keep_split: KeepSplit = False,
    layout: Layout = None,
    member: Member = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    format: options.Output = Format.table,
) -> None:
    """Load a table into the graph. One with the same id is replaced, with its results.

    \b
    Examples:
      graphsanction load icio-2022
      graphsanction load 2016-2022_SML.zip --year 2019 --keep-rest-of-world
      graphsanction load flows.parquet --id mine --unit "EUR thousand"
    """
    from graphsanction import progress, workspace
    from graphsanction.report.inspection import doubts

    found = _read(context)
    for doubt in doubts(found.summary()):
        progress.say(doubt)
    workspace.load(found.economy)
    print_stored_table(found.economy.provenance.id, format, codes=False)


def inspect(
    context: typer.Context,
    source: Source,
    id: Id = None,
    year: Year = None,
    unit: Unit = None,
    currency: Currency = None,
    keep_rest_of_world: KeepRest = False,
    keep_split: KeepSplit = False,
    layout: Layout = None,
    member: Member = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    everything: Annotated[
        bool, typer.Option("--all", help="List every repaired place, country and sector.")
    ] = False,
    format: options.Output = Format.table,
) -> None:
    """Show what a table would load as, how well it adds up, and its repairs. Loads nothing.

    \b
    Examples:
      graphsanction inspect WIOT2014_Nov16_ROW.xlsb
      graphsanction inspect 2016-2022_SML.zip --year 2019 --format json
    """
    from graphsanction.report.inspection import print_inspection

    print_inspection(_read(context).summary(), format, everything)


def catalogue(format: options.Output = Format.table) -> None:
    """List the tables that can be loaded by name, with their terms and credit."""
    from graphsanction.report.catalogue import print_catalogue
    from graphsanction.tables.catalogue import catalogue

    print_catalogue([series.summary() for series in catalogue().values()], format)


def _read(context: typer.Context) -> "Inspection":
    """The table that the command's options describe."""
    from graphsanction.tables.read import Options, inspect_table

    given = {key: value for key, value in context.params.items() if key in Options.__annotations__}
    given["id"] = given["id"] and given["id"].strip()
    return inspect_table(context.params["source"], **given)


COMMANDS = (load, inspect, catalogue)
