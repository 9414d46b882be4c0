"""One scenario's answer as each parameter in turn is varied."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from graphsanction.model.equilibrium import equilibria
from graphsanction.model.parameters import Parameters
from graphsanction.model.sanction import Sanction
from graphsanction.model.solver import Prepared

USUAL_VALUES: Mapping[str, Sequence[float]] = {
    "tau": (0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8),
    "delta": (0.05, 0.1, 0.2, 1 / 3, 0.6),
    "rho": (-4, -2, -1, -0.5, -0.25),
    "varrho": (-9, -4, -3, -1, -0.25),
}
MEASURES = ("sender_loss_share", "target_loss_share", "asymmetry", "world_loss", "escape_share")


def sensitivity_rows(
    table: Prepared,
    decrees: Sequence[Sanction],
    parameters: Parameters,
    values: Mapping[str, Sequence[float]],
) -> Iterator[dict[str, Any]]:
    """A row for each value of each parameter, with the others held where `parameters` has them."""
    varied = [(name, float(value)) for name in values for value in values[name]]
    points = [replace(parameters, **{name: value}) for name, value in varied]  # type: ignore[arg-type]
    for (name, value), solved in zip(varied, equilibria(table, decrees, points), strict=True):
        yield {"parameter": name, "value": value} | {key: solved.summary[key] for key in MEASURES}
