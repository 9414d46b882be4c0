"""Atlases, sweeps and sensitivity on the tables in the graph."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from itertools import product
from pathlib import Path

from graphsanction import progress
from graphsanction.analysis.atlas import Atlas
from graphsanction.analysis.atlas_result import records
from graphsanction.analysis.robustness import agreement, structure
from graphsanction.analysis.sensitivity import sensitivity_rows
from graphsanction.batches.run import Execution, solve_atlases
from graphsanction.errors import InputError, suggestion
from graphsanction.graph.atlas_write import write_atlas
from graphsanction.graph.connection import Row
from graphsanction.graph.pull import pull_economy, pull_outline
from graphsanction.graph.writing import checked_name
from graphsanction.model.parameters import Parameters
from graphsanction.model.solver import prepare
from graphsanction.places import shipped_toml
from graphsanction.report.atlas_files import save_atlas
from graphsanction.tables.names import understand_parameters
from graphsanction.tables.scenario import Scenario, parameter_tags, short_name
from graphsanction.workspace import connect_to


def atlas_name(parameters: Parameters) -> str:
    return short_name(parameter_tags(parameters) or ["baseline"])


def atlas_in_graph(
    table: str,
    parameters: Parameters,
    name: str | None,
    execution: Execution,
    *,
    out: Path | None = None,
    link_census: bool = False,
    third_party_census: bool = False,
) -> Row:
    """Pull the table, solve its atlas, store it, save it in `out`, and return its result."""
    name = checked_name(atlas_name(parameters) if name is None else name, "An atlas's name")
    with connect_to(table) as graph:
        parameters = understand_parameters(pull_outline(graph, table), parameters)
        (atlas,) = solve_atlases(
            pull_economy(graph, table),
            [parameters],
            execution,
            link_census=link_census,
            third_party_census=third_party_census,
        )
        report = write_atlas(graph, atlas, name)
    if out:
        save_atlas(atlas, report, out)
    return report


def sweep_points(presets: Sequence[str], grid: Mapping[str, Sequence[float]]) -> list[Parameters]:
    """The points of these presets, and every combination of the grid's values."""
    known, points = shipped_toml("sweeps.toml"), []
    for preset in presets:
        if preset not in known:
            hint = suggestion(preset, known)
            raise InputError(f"There is no preset {preset!r}.{hint} Use: {', '.join(known)}.")
        points += known[preset]["points"]
    if grid:
        points += [dict(zip(grid, values, strict=True)) for values in product(*grid.values())]
    return list(dict.fromkeys(Parameters(**point) for point in points))


def sweep_in_graph(
    tables: Sequence[str], points: Sequence[Parameters], execution: Execution, store: bool = False
) -> list[Row]:
    """A row for each table and point, from its bilateral severances.

    Each is compared with the baseline on its own table and, if there are several, on the first.
    """
    wanted = {}
    for table in tables:
        with connect_to(table) as graph:
            outline = pull_outline(graph, table)
            coded = [understand_parameters(outline, point) for point in points]
            wanted[table] = coded if Parameters() in coded else [Parameters(), *coded]
    rows: list[Row] = []
    first: Atlas | None = None
    for table, coded in wanted.items():
        with connect_to(table) as graph:
            atlases = solve_atlases(pull_economy(graph, table), coded, execution, directional=False)
            baseline = atlases[coded.index(Parameters())]
            first = first or baseline
            for atlas in atlases:
                name = atlas_name(atlas.parameters)
                row = {"table": table, "name": name, **asdict(atlas.parameters)}
                row |= structure(atlas) | agreement(atlas, baseline)
                if len(wanted) > 1:
                    row |= {f"{key}_across": x for key, x in agreement(atlas, first).items()}
                rows.append(row | {"failures": records(atlas.failures)})
                if store:
                    write_atlas(graph, atlas, f"sweep-{name}")
    return rows


def sensitivity_in_graph(
    table: str, scenario: Scenario, values: Mapping[str, Sequence[float]]
) -> tuple[Scenario, list[Row]]:
    """The scenario as it was understood, and a row for each value of each parameter."""
    with connect_to(table) as graph:
        scenario = scenario.understood(pull_outline(graph, table))
        economy = pull_economy(graph, table)
    rows = []
    with progress.task(f"Solving {scenario.name}", sum(map(len, values.values()))) as advance:
        for row in sensitivity_rows(
            prepare(economy), scenario.decrees, scenario.parameters, values
        ):
            rows.append(row)
            advance(1)
    return scenario, rows
