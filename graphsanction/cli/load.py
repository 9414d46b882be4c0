"""`load`."""

from typing import Annotated

import typer

from graphsanction.cli import options
from graphsanction.cli.options import Format
from graphsanction.cli.stored import print_stored_table


def load(
    source: Annotated[str, typer.Argument(help="A labelled CSV matrix, icio-2022 or demo.")],
    id: Annotated[
        str | None, typer.Option("--id", metavar="ID", help="Its id. Default: the file's name.")
    ] = None,
    year: Annotated[int | None, typer.Option(metavar="Y", help="The table's year.")] = None,
    unit: Annotated[str | None, typer.Option(help="Its unit, such as 'USD million'.")] = None,
    format: options.Output = Format.table,
) -> None:
    """Load a table into the graph. One with the same id is replaced, with its results.

    \b
    Examples:
      graphsanction load icio-2022
      graphsanction load wiod_2011.csv.gz --id wiod --year 2011 --unit "USD million"
    """
    from graphsanction import workspace
    from graphsanction.tables.read import read_table

    economy = read_table(source, id=id and id.strip(), year=year, unit=unit)
    workspace.load(economy)
    print_stored_table(economy.provenance.id, format, codes=False)


COMMANDS = (load,)
