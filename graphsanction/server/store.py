"""The server's data folder. A new one is built beside it and then renamed into place."""

import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from graphsanction.model.arrays import Floats, Ints
from graphsanction.server import java, settings

ACCOUNTS = ("dbms", "databases/system", "transactions/system")


def data() -> Path:
    return settings.root() / "data"


def exists() -> bool:
    return data().is_dir()


def create() -> None:
    """A store with nothing in it but the password."""
    with _staged():
        pass


def import_links(
    label: str, nodes: int, link_type: str, links: Iterable[Mapping[str, Ints | Floats]]
) -> None:
    """Replace the database, while the server is stopped, with these nodes and links.

    Nodes get only their `index`. Each chunk of links has `seller`, `buyer` and then numbers.
    """
    import pyarrow as pa
    from pyarrow import csv

    with _staged() as stage:
        rows = [":ID,index:long", *(f"{n},{n}" for n in range(nodes)), ""]
        (stage / "nodes.csv").write_text("\n".join(rows))
        with (stage / "links.csv").open("wb") as file:
            header = [":START_ID", ":END_ID"]
            for chunk in links:
                csv.write_csv(pa.table(chunk), file, csv.WriteOptions(include_header=False))
                header[2:] = [f"{name}:double" for name in list(chunk)[2:]]
        (stage / "header.csv").write_text(",".join(header) + "\n")
        java.admin(
            stage,
            *("database", "import", "full", "neo4j"),
            *("--id-type=actual", "--max-off-heap-memory=1G"),
            f"--nodes={label}=nodes.csv",
            f"--relationships={link_type}=header.csv,links.csv",
        )


@contextmanager
def _staged() -> Iterator[Path]:
    """A Neo4j home with the present accounts, whose data folder replaces ours on success."""
    settings.make_root()
    settings.create_password()
    for abandoned in settings.root().glob("stage-*"):
        shutil.rmtree(abandoned, ignore_errors=True)
    stage = Path(tempfile.mkdtemp(prefix="stage-", dir=settings.root()))
    try:
        settings.configure(stage, 0, 0)
        for part in ACCOUNTS:
            if (data() / part).is_dir():
                shutil.copytree(data() / part, stage / "data" / part)
        password = ("dbms", "set-initial-password", settings.password())
        with ThreadPoolExecutor(1) as pool:  # a JVM takes seconds to start, so run it meanwhile
            setting = None if exists() else pool.submit(java.admin, stage, *password)
            yield stage
        if setting:
            setting.result()
        if exists():
            data().rename(stage / "replaced")
        (stage / "data").rename(data())
    finally:
        shutil.rmtree(stage, ignore_errors=True)
