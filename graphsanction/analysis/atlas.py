"""An atlas: every severance of one table at one set of parameters."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from graphsanction.analysis.survey import Findings, joined
from graphsanction.errors import ConvergenceError
from graphsanction.model.arrays import Floats, ratio
from graphsanction.model.economy import Economy
from graphsanction.model.measures import asymmetry
from graphsanction.model.parameters import Parameters

KEYS = ["sender", "target", "direction"]
ORDER = ["direction", "sender", "target"]


@dataclass(frozen=True, eq=False, repr=False)
class Atlas:
    """Rows run over the bilateral severances and then the directional ones, alphabetically."""

    economy: Economy
    parameters: Parameters
    scenarios: pd.DataFrame
    """A row for each solved severance: both parties' losses, what escapes, and diagnostics."""
    losses: pd.DataFrame
    """The same rows, with every country's loss as a column."""
    failures: pd.DataFrame
    """The severances that have no answer, each with its cause."""
    links: pd.DataFrame | None = None
    """The link census: each cross-border link under the bilateral severance that bars it."""
    moves: Floats | None = None
    """The third-party census: change in flow by row of `bilateral`, selling and buying country."""

    def __repr__(self) -> str:
        return f"<Atlas of {self.economy.provenance.id}: {len(self.scenarios):,} severances>"

    @cached_property
    def bilateral(self) -> pd.DataFrame:
        return self.scenarios[self.scenarios["direction"] == "both"]

    def matrix(self, of_sender: str, of_target: str, direction: str = "both") -> pd.DataFrame:
        """Columns of `scenarios` by country and partner; NaN on the diagonal and where unsolved.

        The entry is `of_sender` where the row's country is the sender, else `of_target`. For the
        direction `exports` give one of the two, and an empty name for the other.
        """
        countries = pd.Index(self.economy.countries, name="code")
        rows = self.scenarios[self.scenarios["direction"] == direction]
        sender, target = (countries.get_indexer(pd.Index(rows[side])) for side in KEYS[:2])
        values = np.full((len(countries),) * 2, np.nan)
        for column, place in ((of_sender, (sender, target)), (of_target, (target, sender))):
            if column:
                values[place] = rows[column]
        return pd.DataFrame(values, countries, countries.rename(None))

    def of_each_side(self, measure: str) -> pd.DataFrame:
        """The row country's own `loss`, `loss_share` or the like, when it and the column sever."""
        return self.matrix(f"sender_{measure}", f"target_{measure}")


def assemble(economy: Economy, parameters: Parameters, parts: Sequence[Findings]) -> Atlas:
    """Put the batches' findings together, in an order that does not depend on theirs."""
    findings = joined(parts)
    failures = pd.DataFrame(_group(findings, "failed"), columns=[*KEYS, "cause"]).sort_values(ORDER)
    found = _group(findings, "scenario")
    if not len(found.get("sender", ())):
        raise ConvergenceError(f"No severance could be solved. {failures['cause'].iloc[0]}")
    order = _order(found)
    found = {name: values[order] for name, values in found.items()}
    keys = pd.DataFrame({key: found.pop(key) for key in KEYS})
    losses = pd.DataFrame(found["losses"], pd.MultiIndex.from_frame(keys), economy.countries)
    parties = _parties(economy, keys, found)
    scenarios = keys.assign(**parties, **{k: v for k, v in found.items() if v.ndim == 1})

    relations = _group(findings, "relation")
    moves = relations["changes"][_order(relations)] if relations else None
    links = _links(economy, _group(findings, "link")) if "link/position" in findings else None
    return Atlas(economy, parameters, scenarios, losses, failures, links, moves)


def _group(findings: Findings, group: str) -> Findings:
    prefix = f"{group}/"
    return {key.removeprefix(prefix): findings[key] for key in findings if key.startswith(prefix)}


def _order(found: Findings) -> list[int]:
    return list(np.lexsort([found[key] for key in reversed(ORDER)]))


def _parties(economy: Economy, keys: pd.DataFrame, found: Findings) -> dict[str, Floats]:
    columns: dict[str, Floats] = {}
    rows = np.arange(len(keys))
    for side in ("sender", "target"):
        own = pd.Index(economy.countries).get_indexer(pd.Index(keys[side]))
        columns[f"{side}_loss_share"] = found["losses"][rows, own] / economy.country_output[own]
        columns[f"{side}_loss"] = found["losses"][rows, own]
        columns[f"{side}_autonomous_loss"] = found["autonomous_losses"][rows, own]
        if economy.value_added is not None:
            added = found["value_added_losses"][rows, own], economy.by_country(economy.value_added)
            columns[f"{side}_value_added_loss_share"] = ratio(added[0], added[1][own])
    shares = {name: columns.pop(name) for name in ("sender_loss_share", "target_loss_share")}
    world = found["losses"].sum(axis=1)
    return {**shares, "asymmetry": asymmetry(*shares.values()), **columns, "world_loss": world}


def _links(economy: Economy, found: Findings) -> pd.DataFrame:
    order = np.argsort(found["position"])
    position = found["position"][order]
    sellers, buyers = economy.ends(position)
    columns = {
        "seller": pd.Categorical.from_codes(sellers, pd.Index(economy.codes)),
        "buyer": pd.Categorical.from_codes(buyers, pd.Index(economy.codes)),
        "benchmark_flow": economy.flows.data[position],
        "accommodation": found["accommodation"][order],
        "loss": found["loss"][order],
    }
    return pd.DataFrame(columns, copy=False)
