"""The arguments that state a decree."""

from collections.abc import Sequence
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from graphsanction.errors import InputError

if TYPE_CHECKING:
    from graphsanction.model.sanction import Sanction


class Way(StrEnum):
    both = "both"
    exports = "exports"
    imports = "imports"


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


def sanction(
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
