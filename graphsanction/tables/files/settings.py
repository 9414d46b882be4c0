"""A TOML file that a person wrote: a scenario, a layout or a catalogue."""

import re
import tomllib
from pathlib import Path
from typing import Any

from graphsanction.errors import InputError
from graphsanction.tables.files.text import garbled, read_text

STRAIGHT = str.maketrans("\u201c\u201d\u201e\u2018\u2019\u00a0\u2212", '"""\'\' -', "\u200b\ufeff")
"""What a word processor makes of quotes, spaces and minus signs."""
DECIMAL_COMMA = re.compile(r"(=\s*-?\d+),(\d+)(?=\s*(?:[,}#]|$))")


def read_settings(path: Path, notes: list[str] | None = None) -> dict[str, Any]:
    """The file's keys. Curly quotes and decimal commas are mended on lines that fail with them."""
    notes = [] if notes is None else notes
    text = read_text(path, notes)
    if odd := garbled(re.sub("#.*", "", text), notes):
        raise InputError(f"{path} is in an unknown code page ({odd!r}). Save it as UTF-8.")
    lines = text.split("\n")
    while True:
        try:
            return tomllib.loads("\n".join(lines))
        except RecursionError as error:
            raise InputError(f"{path} nests its brackets too deeply. Check the path.") from error
        except ValueError as error:
            at = re.search(r"at line (\d+)", str(error))
            number = int(at[1]) - 1 if at else len(lines) - 1
            mended = DECIMAL_COMMA.sub(r"\1.\2", lines[number].translate(STRAIGHT))
            if mended == lines[number]:
                raise InputError(
                    f"{path} is not valid TOML: {error}. Mend that line: text goes in quotes, "
                    "and a title after a #."
                ) from error
            lines[number] = mended
