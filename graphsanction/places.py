"""Where things are kept: the user's state, and the files that ship with the package."""

import os
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from platformdirs import user_data_path


def home() -> Path:
    """`GRAPHSANCTION_HOME`, by default in the platform's data folder."""
    chosen = os.environ.get("GRAPHSANCTION_HOME")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("graphsanction", False)


def cache() -> Path:
    """Downloads. `GRAPHSANCTION_CACHE` lets several homes share them."""
    chosen = os.environ.get("GRAPHSANCTION_CACHE")
    return Path(chosen).expanduser().resolve() if chosen else home() / "cache"


def shipped(folder: str) -> Path:
    """`cypher`, `queries` or `loaders`: in the installed package, or beside it in a checkout."""
    package = Path(__file__).parent
    return package / folder if (package / folder).is_dir() else package.parent / folder


def shipped_toml(name: str) -> dict[str, Any]:
    """A file of `loaders/`."""
    return tomllib.loads((shipped("loaders") / name).read_text(encoding="utf-8"))


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary path that takes the place of `path` only once the block has succeeded."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        yield draft
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
