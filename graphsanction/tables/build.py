"""From accounts to an economy: split economies merged, the rest of the world dropped, repaired."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from graphsanction.errors import InputError
from graphsanction.model.benchmark import benchmark
from graphsanction.model.economy import Economy, Repair
from graphsanction.tables.accounts import Accounts
from graphsanction.tables.grid import block
from graphsanction.tables.layout import Layout
from graphsanction.tables.recode import is_rest_of_world, recode_countries, recode_sectors


def build_economy(
    table: Accounts, layout: Layout, keep_rest_of_world: bool, keep_split: bool
) -> tuple[Economy, dict[str, str]]:
    """The economy, and our code for each of the publisher's country codes that was changed."""
    countries = recode_countries(table.cells, layout, table.place)
    sectors = recode_sectors(table.cells, layout)
    own = [(countries.codes[c], sectors.codes[r]) for c, r in (x.key for x in table.cells)]
    parent = {} if keep_split else layout.merge
    outside = {c for c in countries.codes.values() if is_rest_of_world(c, layout)}
    dropped = set() if keep_rest_of_world else outside

    inside = [n for n, (country, _) in enumerate(own) if country not in dropped]
    if not inside:
        raise InputError(f"{table.place} has nothing but the rest of the world. Check its labels.")
    becomes = [(parent.get(own[n][0], own[n][0]), own[n][1]) for n in inside]
    cells = {cell: n for n, cell in enumerate(dict.fromkeys(becomes))}
    ends = np.array([[cells[cell] for cell in becomes], inside], np.int32)
    merge = csr_array((np.ones(len(inside)), tuple(ends)), shape=(len(cells), len(own)))
    if len(cells) == len(inside):
        flows = block(table.flows, inside, inside)
    else:
        flows = csr_array(merge @ table.flows @ merge.T.tocsr())
    flows.sort_indices()
    added = None if table.value_added is None else merge @ table.value_added
    try:
        economy = benchmark(list(cells), flows, merge @ table.output, added)
    except InputError as error:
        raise InputError(f"{table.place}: {error}") from error

    def repair(kind: str, description: str, among: set[str]) -> list[Repair]:
        places = tuple(f"{country}_{sector}" for country, sector in own if country in among)
        return [Repair(kind, description, places)] if places else []

    repairs = repair("merged", "cells of split economies merged", set(parent))
    repairs += repair("rest_of_world", "rest-of-world cells dropped", dropped)
    economy = replace(
        economy,
        country_names={code: countries.names.get(code, code) for code in economy.countries},
        sector_names={r: sectors.names[r] for r in economy.sectors if r in sectors.names},
        repairs=(*repairs, *economy.repairs),
    )
    changed = {old.upper(): new for old, new in countries.codes.items() if old.upper() != new}
    return economy, dict(sorted(changed.items()))
