"""How large a table may be. EXIOBASE 3 has 7,987 cells and comes in a zip of about 0.5 GB."""

from graphsanction.errors import InputError

CELLS = 30_000
LABELS = 40_000
"""Rows, or columns: the cells with their final uses and primary inputs."""
FILE_BYTES = 8 * 10**9
UNPACKED_BYTES = 20 * 10**9
MEMBERS = 10_000
LINE_CHARACTERS = 8_000_000
BLANK_LINES = 2**20
"""In a row. A spreadsheet can leave this many under a table."""
AMOUNT = 1e30


def within(limit: int, amount: int, place: object, what: str) -> None:
    """Refuse an amount that is over its limit."""
    if amount > limit:
        raise InputError(
            f"{place} is over the limit of {limit:,} {what}. "
            "Check that it is the right file, or aggregate the table."
        )
