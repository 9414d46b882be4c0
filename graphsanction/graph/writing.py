"""Taking the turn to write, and tidying up after a writer that was killed.

One command writes at a time. It holds a lock inside Neo4j, which goes when its connection does,
so whatever unfinished work the next writer finds belongs to nobody. Work in progress carries the
label `GraphsanctionDraft` and no other, and so does whatever is waiting to be deleted.
"""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from graphsanction import progress
from graphsanction.errors import InputError
from graphsanction.graph.connection import Graph, Row, Run, statement

FORMAT_VERSION = 1
DRAFT = "GraphsanctionDraft"
DRAFT_NAME = " draft"
"""The scenario name on `REROUTED` edges not yet published. No real name starts with a space."""
LINKS_A_TRANSACTION = 20_000


def checked_name(name: str, what: str) -> str:
    """A table's id or a result's name, trimmed."""
    name = name.strip()
    if not name or len(name) > 200 or not name.isprintable():
        raise InputError(f"{what} must be 1 to 200 printable characters, not {name[:40]!r}.")
    return name


def check_format(stored: Row) -> None:
    if stored["format_version"] > FORMAT_VERSION:
        raise InputError(
            f"{stored.get('id') or stored.get('name')} was stored by a newer graphsanction (format "
            f"{stored['format_version']}; this one reads up to {FORMAT_VERSION}). Upgrade it."
        )


@contextmanager
def writing(graph: Graph, *, tidy: bool = True) -> Iterator[None]:
    """Be the only writer for the length of the block."""
    with ExitStack() as stack:
        if not graph.writer_depth:
            for row in graph.read("table/list"):
                check_format(row["table"])
            _create_indexes(graph)
            with progress.task("Waiting for another command to finish writing", after=1):
                stack.enter_context(graph.holding("lock"))
            if tidy:
                tidy_up(graph)
        graph.writer_depth += 1
        try:
            yield
        finally:
            graph.writer_depth -= 1


def _create_indexes(graph: Graph) -> None:
    present = {row["name"] for row in graph.read("indexes")}
    wanted = [text for text in statement("schema").split(";") if text.strip()]
    missing = [text for text in wanted if not present.intersection(text.split())]
    for text in missing:
        graph.cypher(text, write=True)
    if missing:
        graph.read("await_indexes")


def tidy_up(graph: Graph) -> None:
    """Finish a swap of scenarios that was already decided on, and delete all other leftovers."""
    finish_swap(graph.write)
    drafts = graph.read("draft/list")
    if not drafts:
        return
    links = sum(draft["links"] for draft in drafts)
    with progress.task("Deleting what is no longer needed", links, after=1) as advance:
        for draft in drafts:
            if draft["table"] is not None:
                delete_rerouted(graph.write, draft["table"], DRAFT_NAME)
        group, held = [], 0
        for draft in drafts:
            group.append(draft["id"])
            held += draft["links"]
            if held >= LINKS_A_TRANSACTION or draft is drafts[-1]:
                graph.write("draft/delete_links", ids=group)
                advance(held)
                group, held = [], 0
        while graph.write("draft/delete_nodes")[0]["deleted"]:
            pass


def finish_swap(run: Run) -> None:
    """Finish replacing or dropping a scenario, from wherever that has got to."""
    for pending in run("scenario/pending"):
        place = {"table": pending["table"], "name": pending["name"]}
        if pending["phase"] != "naming":
            delete_rerouted(run, **place)
        if pending["phase"] == "dropping":
            run("scenario/delete_pending")
            continue
        run("scenario/begin_naming")
        naming = {"draft": DRAFT_NAME, "limit": LINKS_A_TRANSACTION}
        while run("scenario/name_links", **place, **naming)[0]["named"]:
            pass
        run("scenario/publish")


def delete_rerouted(run: Run, table: str, name: str) -> None:
    while run("scenario/delete_links", table=table, name=name, limit=LINKS_A_TRANSACTION)[0]["n"]:
        pass
