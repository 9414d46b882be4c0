"""Options that several commands share."""

from collections.abc import Sequence
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, TypeAlias

import typer

from graphsanction.errors import InputError

if TYPE_CHECKING:
    from graphsanction.model.parameters import Parameters

DEFAULT_TABLE = "icio-2022"


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


def _model(meaning: str, default: str, metavar: str = "X") -> typer.models.OptionInfo:
    text = f"{meaning} Default: {default}."
    return typer.Option(help=text, metavar=metavar, rich_help_panel="Model", show_default=False)  # type: ignore[no-any-return]


Output = Annotated[
    Format,
    typer.Option("--format", case_sensitive=False, metavar="FORM", help="table, json or csv."),
]
Table = Annotated[str, typer.Option(metavar="ID", help="The loaded table to use.")]
AnyTable = Annotated[str | None, typer.Option(metavar="ID", help="Look only on this table.")]
Top = Annotated[int, typer.Option(min=1, metavar="N", help="How many countries to show.")]
Tau = Annotated[float | None, _model("Share of displaced trade that finds no new partner.", "0.3")]
Delta = Annotated[float | None, _model("Share of a barred link that the decree leaves.", "0.1")]
Rho = Annotated[float | None, _model("CES exponent between inputs; negative.", "-1")]
Varrho = Annotated[float | None, _model("CES exponent of inputs against labour; negative.", "-1")]
SectorTau = Annotated[list[str] | None, _model("tau for some goods.", "none", "B06=X,..")]
SectorDelta = Annotated[list[str] | None, _model("delta for some goods.", "none", "B06=X,..")]
Flags: TypeAlias = tuple[
    float | None, float | None, float | None, float | None, list[str] | None, list[str] | None
]
"""The six options above, in that order."""


def pairs(given: Sequence[str] | None, option: str) -> dict[str, str]:
    """`KEY=VALUE` items as a mapping."""
    found = {}
    for item in given or ():
        key, equals, value = item.partition("=")
        if not equals or not key.strip():
            raise InputError(f"{option} got {item!r}. Write it as KEY=VALUE.")
        found[key.strip()] = value.strip()
    return found


def number(text: str, option: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"{option} got {text!r}. Give a number, such as 0.3.") from None


def parameters(
    tau: float | None,
    delta: float | None,
    rho: float | None,
    varrho: float | None,
    sector_tau: Sequence[str] | None,
    sector_delta: Sequence[str] | None,
    base: "Parameters | None" = None,
) -> "Parameters":
    """`base`, by default the baseline, with whatever flags were given."""
    from dataclasses import replace

    from graphsanction.model.parameters import Parameters

    def by_sector(given: Sequence[str] | None, option: str) -> dict[str, float]:
        items = [item for text in given or () for item in text.split(",") if item.strip()]
        return {code: number(text, option) for code, text in pairs(items, option).items()}

    base = base or Parameters()
    return replace(
        base,
        tau=base.tau if tau is None else tau,
        delta=base.delta if delta is None else delta,
        rho=base.rho if rho is None else rho,
        varrho=base.varrho if varrho is None else varrho,
        tau_by_sector={**base.tau_by_sector, **by_sector(sector_tau, "--sector-tau")},
        delta_by_sector={**base.delta_by_sector, **by_sector(sector_delta, "--sector-delta")},
    )
