"""What is reported of a solved scenario, as plain values: the object of `solve --format json`."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from graphsanction.model.equilibrium import Equilibrium
from graphsanction.model.measures import ESCAPE

LISTED = 10


def result(solved: Equilibrium, name: str, notes: Sequence[str] = ()) -> dict[str, Any]:
    economy, barred = solved.economy, solved.barred
    hardest = solved.cells[solved.cells["loss"] > 0].nlargest(LISTED, "loss").reset_index()
    escaping = barred[barred["accommodation"] > ESCAPE].nlargest(LISTED, "benchmark_flow")
    return {
        "name": name,
        "table": asdict(economy.provenance),
        **solved.summary,
        "decrees": [asdict(decree) for decree in solved.decrees],
        "notes": list(notes),
        "repairs": [repair.summary() for repair in economy.repairs],
        "diagnostics": solved.diagnostics,
        "countries": solved.countries.to_dict("index"),
        "hardest_hit": hardest[["code", "sector", "loss", "loss_share"]].to_dict("records"),
        "escaping_links": escaping.drop(columns="barred").to_dict("records"),
        "sector_names": {code: economy.sector_name(code) for code in economy.sectors},
    }
