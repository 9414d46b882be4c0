"""What is reported of an atlas, as plain values: the object of `atlas --format json`."""

from collections.abc import Hashable
from dataclasses import asdict
from typing import Any

import pandas as pd

from graphsanction.analysis import power
from graphsanction.analysis.atlas import Atlas
from graphsanction.analysis.census import link_census_summary, third_party_census

LISTED = 25


def diagnostics_table(atlas: Atlas) -> pd.DataFrame:
    """Each diagnostic's least, median, 99th-percentile and largest value over all scenarios."""
    table = atlas.scenarios.loc[:, "dissipation":].quantile([0, 0.5, 0.99, 1]).T
    return table.set_axis(["min", "median", "p99", "max"], axis=1).rename_axis("diagnostic")


def atlas_result(atlas: Atlas, name: str) -> dict[str, Any]:
    economy, moves = atlas.economy, atlas.moves
    return {
        "name": name,
        "table": asdict(economy.provenance),
        **asdict(atlas.parameters),
        "scenarios": len(atlas.scenarios),
        "pairs": int(power.compared(atlas).count().sum() // 2),
        "index": power.hirschman_index(atlas),
        "interiority_failures": int((atlas.scenarios["interiority_slack"] <= 0).sum()),
        "collapses": int((atlas.scenarios["collapsed_cells"] > 0).sum()),
        "ranking": records(power.power_ranking(atlas).reset_index()),
        "largest_ruptures": records(power.largest_ruptures(atlas).head(LISTED)),
        "most_exposed": records(power.most_exposed(atlas).head(LISTED).reset_index()),
        "least_binding": records(power.least_binding(atlas).head(LISTED)),
        "diagnostics": records(diagnostics_table(atlas).reset_index()),
        "link_census": None if atlas.links is None else link_census_summary(atlas.links),
        "third_party_census": None if moves is None else third_party_census(atlas, moves)[0],
        "failures": records(atlas.failures),
        "repairs": [repair.summary() for repair in economy.repairs],
    }


def records(table: pd.DataFrame) -> list[dict[Hashable, Any]]:
    """The rows as plain values, with None for what is missing."""
    return table.astype(object).where(table.notna(), None).to_dict("records")
