"""The arguments that state a decree."""

from collections.abc import Sequence
from dataclasses import replace
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from graphsanction.cli import options
from graphsanction.errors import InputError

if TYPE_CHECKING:
    from graphsanction.model.sanction import Sanction
    from graphsanction.tables.scenario import Scenario


class Way(StrEnum):
    both = "both"
    exports = "exports"
    imports = "imports"


Parties = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="SENDERS TARGETS",
        help="Each a comma-separated list of codes, names or groups. Or .toml scenario files.",
    ),
]
PANEL = "Decree"
Direction = Annotated[
    Way,
    typer.Option(
        case_sensitive=False,
        metavar="WAY",
        rich_help_panel=PANEL,
        help="both; exports (senders may not sell to targets); or imports (may not buy from them).",
    ),
]
Sectors = Annotated[
    str | None, typer.Option(metavar="B06,..", rich_help_panel=PANEL, help="Bar only these goods.")
]
BuyerSectors = Annotated[
    str | None,
    typer.Option(metavar="C19,..", rich_help_panel=PANEL, help="Bar only sales to these sectors."),
]
Links = Annotated[
    list[str] | None,
    typer.Option(
        "--link",
        metavar="A:B",
        rich_help_panel=PANEL,
        help="Bar only this link, such as RUS_B06:DEU_C19. May be repeated.",
    ),
]


def scenarios(
    parties: Sequence[str] | None,
    direction: Way,
    sectors: str | None,
    buyer_sectors: str | None,
    links: Sequence[str] | None,
    flags: options.Flags,
    within: Sequence[str] | None = None,
) -> list["Scenario"]:
    """The one scenario that the arguments state, or those of the files that they name."""
    from graphsanction.tables.scenario import Scenario, default_name, read_scenario

    parties = parties or []
    if any(party.casefold().endswith(".toml") for party in parties):
        if direction != Way.both or sectors or buyer_sectors or links:
            raise InputError("A scenario file states its own decrees. Put that option in the file.")
        read = map(read_scenario, parties)
        return [replace(s, parameters=options.parameters(*flags, s.parameters)) for s in read]
    if len(parties) != 2:
        raise InputError(
            "This command takes senders and targets, such as: EU27,USA RUS. Put no space after a "
            "comma, and put a name that has a space in quotes."
        )
    sanction = _sanction(parties[0], parties[1], direction, sectors, buyer_sectors, links)
    parameters = options.parameters(*flags)
    return [Scenario(default_name(sanction, parameters, within or ()), [sanction], parameters)]


def _sanction(
    senders: str,
    targets: str,
    direction: Way,
    sectors: str | None,
    buyer_sectors: str | None,
    links: Sequence[str] | None,
) -> "Sanction":
    from graphsanction.model.sanction import Sanction

    for option, text in (("--sectors", sectors), ("--buyer-sectors", buyer_sectors)):
        if text is not None and not text.replace(",", "").strip():
            raise InputError(f"{option} is empty. Name some sectors, or leave the option out.")
    ends = [link.partition(":") for link in links or ()]
    for seller, colon, _ in ends:
        if not colon:
            raise InputError(f"--link got {seller!r}. Write it as SELLER:BUYER.")
    chosen = [(seller, buyer) for seller, _, buyer in ends] or None
    return Sanction(senders, targets, direction.value, sectors, buyer_sectors, chosen)
