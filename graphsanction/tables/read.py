"""`read_table`: a catalogue name or a path in, an `Economy` out."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from graphsanction import progress
from graphsanction.checksum import sha256
from graphsanction.errors import InputError, suggestion
from graphsanction.model.economy import Economy, Provenance
from graphsanction.places import shipped_toml
from graphsanction.tables.authors import read_authors_copy
from graphsanction.tables.demo import demo_world
from graphsanction.tables.matrix import read_matrix
from graphsanction.tables.wheel import fetch_wheel


def catalogue_names() -> list[str]:
    """The tables that can be had by name."""
    return [*shipped_toml("catalogue.toml"), "demo"]


def read_table(
    source: str | PathLike[str] = "icio-2022",
    *,
    id: str | None = None,
    year: int | None = None,
    unit: str | None = None,
) -> Economy:
    """The repaired benchmark of a catalogue table or of a labelled CSV matrix.

    `id` names the table; `year` and `unit` record what a file does not say of itself.

    >>> read_table("demo")
    <Economy demo: 8 countries, 6 sectors, 48 cells, 2,016 links>
    """
    named = isinstance(source, str) and source.casefold() in catalogue_names()
    economy = _from_catalogue(str(source).casefold()) if named else _from_file(Path(source))
    known = economy.provenance
    if year and known.year not in (None, year):
        raise InputError(f"{source} is the table of {known.year}, not {year}. Leave the year out.")
    id = known.id if id is None else id
    told = replace(known, id=id, year=year or known.year, unit=unit or known.unit)
    return replace(economy, provenance=told)


def _from_catalogue(name: str) -> Economy:
    if name == "demo":
        return demo_world()
    entry = shipped_toml("catalogue.toml")[name]
    wheel = fetch_wheel(entry["package"], entry["sha256"])
    with progress.task(f"Reading {name}"):
        economy = read_authors_copy(wheel, entry["member"])
    facts = (entry[key] for key in ("year", "unit", "source", "credit", "sha256"))
    sector_names = shipped_toml(entry["sector_names"])
    return replace(economy, sector_names=sector_names, provenance=Provenance(name, *facts))


def _from_file(path: Path) -> Economy:
    if not path.exists():
        names = catalogue_names()
        raise InputError(
            f"There is no file {path}.{suggestion(str(path), names)} "
            f"Give a path, or one of these names: {', '.join(names)}."
        )
    with progress.task(f"Reading {path.name}"):
        economy = read_matrix(path)
    id = Path(path.name.removesuffix(".gz")).stem
    return replace(
        economy, provenance=Provenance(id, source=path.name, checksum=sha256(path) or "")
    )
