"""The files inside whatever was given: one file, a gzip, a zip or a folder."""

import gzip
import re
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO, Any

from graphsanction.errors import InputError
from graphsanction.tables import limits

COMPRESSIONS: dict[bytes, Callable[[IO[bytes]], Any]] = {b"\x1f\x8b": gzip.open}
DAMAGE: tuple[type[Exception], ...] = (EOFError, ValueError, zlib.error, zipfile.BadZipFile)
with suppress(ImportError):  # Python can be built without these two
    import bz2
    import lzma

    COMPRESSIONS |= {b"BZh9": bz2.open, b"\xfd7zXZ\x00": lzma.open}
    DAMAGE += (lzma.LZMAError,)

CLUTTER = re.compile(r"(^|/)(\.[^./]|~\$|__MACOSX/)")
"""What editors and archivers leave beside the real files."""
WORKBOOK_PARTS = {"[Content_Types].xml", "META-INF/manifest.xml"}


@dataclass(frozen=True)
class Member:
    name: str
    """Its path inside the zip or folder, with forward slashes."""
    place: str
    """How a message refers to it."""
    size: int
    opener: Callable[[], IO[bytes]]

    @property
    def base_name(self) -> str:
        return PurePosixPath(self.name).name

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        """Its content, decompressed."""
        with _explained(self.place), self.opener() as file:
            start = file.read(6)
            file.seek(0)
            unpack = next((f for mark, f in COMPRESSIONS.items() if start.startswith(mark)), None)
            yield unpack(file) if unpack else file

    def start(self) -> bytes:
        """Enough of its content to tell its kind."""
        with self.open() as file:
            return file.read(512)

    def copied(self, stack: ExitStack) -> Path:
        """Its content as a plain file that lasts as long as the stack."""
        path = scratch(stack) / "copy"
        with self.open() as file, path.open("wb") as copy:
            while block := file.read(2**20):
                copy.write(block)
                limits.within(limits.UNPACKED_BYTES, copy.tell(), self.place, "bytes unpacked")
        return path


def scratch(stack: ExitStack) -> Path:
    """An empty folder that lasts as long as the stack."""
    return Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="graphsanction-")))


def file_member(path: Path, name: str = "", place: str = "") -> Member:
    place = place or str(path)
    with _explained(place):
        size = path.stat().st_size
    if not path.is_file():
        raise InputError(f"{place} is not a regular file. Give the path of a saved file.")
    limits.within(limits.FILE_BYTES, size, place, "bytes in a file")
    return Member(name or path.name, place, size, lambda: path.open("rb"))


def members_of(path: Path, stack: ExitStack) -> list[Member]:
    """Every file in a folder or a zip, and in the zips that it holds; else the file itself."""
    if path.is_dir():
        inside = list(islice(path.rglob("*"), limits.MEMBERS + 1))
        limits.within(limits.MEMBERS, len(inside), path, "files")
        names = {file: file.relative_to(path).as_posix() for file in sorted(inside)}
        found = [file_member(file, name) for file, name in names.items() if file.is_file()]
    else:
        whole = file_member(path)
        if not whole.start().startswith(b"PK"):
            return [whole]
        plain = path if zipfile.is_zipfile(path) else whole.copied(stack)
        found = _zipped(plain, whole, "", stack)
        if found == [whole]:
            return found
    members = []
    for member in found:
        if CLUTTER.search(member.name):
            continue
        nested = member.name.casefold().endswith(".zip")
        folder = f"{member.name}/"
        members += _zipped(member.copied(stack), member, folder, stack) if nested else [member]
        limits.within(limits.MEMBERS, len(members), path, "files")
    return members


def _zipped(path: Path, whole: Member, folder: str, stack: ExitStack) -> list[Member]:
    """A zip's members. A workbook is a zip too, but stays whole."""
    with _explained(whole.place):
        archive = stack.enter_context(zipfile.ZipFile(path))
    entries = archive.infolist()
    limits.within(limits.MEMBERS, len(entries), whole.place, "files")
    unpacked = sum(entry.file_size for entry in entries)
    limits.within(limits.UNPACKED_BYTES, unpacked, whole.place, "bytes unpacked")
    if WORKBOOK_PARTS & set(archive.namelist()):
        return [whole]
    names = [entry.filename.replace("\\", "/") for entry in entries]
    return [
        Member(folder + name, f"{name} in {whole.place}", e.file_size, partial(archive.open, e))
        for name, e in zip(names, entries, strict=True)
        if not name.endswith("/")
    ]


@contextmanager
def _explained(place: str) -> Iterator[None]:
    damaged = f"{place} is cut short or damaged. Get a whole copy."
    try:
        yield
    except InputError:
        raise
    except DAMAGE as error:
        raise InputError(damaged) from error
    except RuntimeError as error:  # zipfile's word for a password or a method that it lacks
        raise InputError(f"Cannot unpack {place} ({error}). Unpack it by hand.") from error
    except OSError as error:
        if not error.filename:
            raise InputError(damaged) from error
        raise InputError(f"Cannot read {place}: {error.strerror}. Check the path.") from error
