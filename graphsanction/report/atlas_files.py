"""The files of `atlas --out`."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from graphsanction import progress
from graphsanction.analysis import power
from graphsanction.analysis.atlas import Atlas
from graphsanction.analysis.atlas_result import diagnostics_table
from graphsanction.model.arrays import Floats
from graphsanction.places import replacing
from graphsanction.report.files import save_parquet, save_table


def save_atlas(atlas: Atlas, report: Mapping[str, Any], folder: Path) -> None:
    """Each table as CSV and Parquet. The censuses, too long for a spreadsheet, as Parquet."""
    tables = {
        "scenarios": atlas.scenarios,
        "losses": atlas.losses.reset_index(),
        "ranking": power.power_ranking(atlas).reset_index(),
        "vulnerabilities": power.vulnerabilities(atlas).reset_index(),
        "hirschman": power.hirschman_matrix(atlas).reset_index(),
        "ruptures": power.largest_ruptures(atlas),
        "diagnostics": diagnostics_table(atlas).reset_index(),
    }
    with progress.task(f"Saving to {folder}"):
        for name, table in tables.items():
            save_table(table, folder, name)
        if atlas.links is not None:
            save_parquet(atlas.links, folder / "link_census.parquet")
        if atlas.moves is not None:
            save_parquet(_moves(atlas, atlas.moves), folder / "third_party_census.parquet")
        with replacing(folder / "atlas.json") as draft:
            draft.write_text(json.dumps(report, indent=2), encoding="utf-8")


def _moves(atlas: Atlas, moves: Floats) -> pd.DataFrame:
    """A row for each bilateral severance and each relation with trade on it."""
    countries, trade = pd.Index(atlas.economy.countries), atlas.economy.trade
    seller, buyer = (ends.astype(np.int16) for ends in np.nonzero(trade))
    codes = {
        side: countries.get_indexer(pd.Index(atlas.bilateral[side]))
        .astype(np.int16)
        .repeat(len(seller))
        for side in ("sender", "target")
    } | {"seller": np.tile(seller, len(moves)), "buyer": np.tile(buyer, len(moves))}
    named = {name: pd.Categorical.from_codes(values, countries) for name, values in codes.items()}
    amounts = {
        "benchmark_flow": np.tile(trade[seller, buyer], len(moves)),
        "change": moves[:, seller, buyer].ravel(),
    }
    return pd.DataFrame({**named, **amounts}, copy=False)
