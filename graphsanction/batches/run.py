"""From a table and some parameter points to their atlases."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from graphsanction import progress
from graphsanction.analysis.atlas import Atlas, assemble
from graphsanction.analysis.severances import batches
from graphsanction.analysis.survey import Findings, Survey
from graphsanction.batches.checkpoints import Checkpoints
from graphsanction.batches.cluster import on_cluster
from graphsanction.batches.cores import on_cores
from graphsanction.model.economy import Economy
from graphsanction.model.parameters import Parameters


@dataclass(frozen=True)
class Execution:
    """Where batches run and where finished ones are kept. Results do not depend on either."""

    workers: int | None = None
    """Threads on this machine. By default, one a core."""
    scheduler: str | None = None
    """A Dask scheduler's address, to run on its workers instead."""
    checkpoints: Checkpoints | None = None


def solve_atlases(
    economy: Economy,
    points: Sequence[Parameters],
    execution: Execution | None = None,
    *,
    directional: bool = True,
    link_census: bool = False,
    third_party_census: bool = False,
) -> list[Atlas]:
    """An atlas for each point. Points that differ only in their exponents share their balancing."""
    execution = execution or Execution()
    sharing = defaultdict(list)
    for point in dict.fromkeys(points):
        sharing[point.frictions].append(point)
    tiles = batches(economy, directional)
    censuses = link_census, third_party_census
    works = [Survey(tile, group, *censuses) for group in sharing.values() for tile in tiles]

    parts: dict[Parameters, list[Findings]] = defaultdict(list)

    def keep(work: Survey, findings: list[Findings]) -> None:
        for point, found in zip(work.points, findings, strict=True):
            parts[point].append(found)

    todo, checkpoints = [], execution.checkpoints
    for work in works:
        if finished := checkpoints and checkpoints.read(economy, work):
            keep(work, finished)
        else:
            todo.append(work)
    if len(todo) < len(works):
        progress.say(f"Resuming: {len(works) - len(todo)} of {len(works)} batches are done.")

    if todo:
        total = sum(len(work.severances) * len(work.points) for work in todo)
        if execution.scheduler:
            running = on_cluster(economy, todo, execution.scheduler)
        else:
            running = on_cores(economy, todo, execution.workers)
        with progress.task(f"Solving {total:,} severances", total) as advance:
            for work, findings in running:
                if checkpoints:
                    checkpoints.write(economy, work, findings)
                keep(work, findings)
                advance(len(work.severances) * len(work.points))
    atlases = {point: assemble(economy, point, parts.pop(point)) for point in list(parts)}
    return [atlases[point] for point in points]
