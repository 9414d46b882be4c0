"""The hash by which downloads are checked and tables are identified."""

import hashlib
from pathlib import Path


def sha256(path: Path) -> str | None:
    """The file's SHA-256, or None if there is no such file."""
    if not path.is_file():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
