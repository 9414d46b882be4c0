"""Words that must name exactly one place, or that may mix cells with countries."""

from collections.abc import Iterable

from graphsanction.errors import InputError
from graphsanction.model.economy import Economy
from graphsanction.tables.names import find_cell, find_countries


def find_country(economy: Economy, word: str) -> str:
    (code, *others), _ = find_countries(economy, [word])
    if others:
        raise InputError(f"{word} is a group. Name one country.")
    return code


def find_place(economy: Economy, word: str) -> str:
    """The code of one cell, such as `deu_c29`, or of one country."""
    return find_cell(economy, word) if _is_cell(economy, word) else find_country(economy, word)


def find_cells_or_countries(economy: Economy, words: Iterable[str]) -> list[str]:
    """The codes of any mix of cells, countries and groups."""
    codes = []
    for word in words:
        codes += (
            [find_cell(economy, word)]
            if _is_cell(economy, word)
            else find_countries(economy, [word])[0]
        )
    return codes


def _is_cell(economy: Economy, word: str) -> bool:
    return "_" in word and word not in economy.countries


def find_subgraph(
    economy: Economy, words: Iterable[str] | None, named: Iterable[str]
) -> list[str] | None:
    """The countries to pull, which must hold every cell and country `named`. None is all."""
    if words is None:
        return None
    kept, _ = find_countries(economy, words)
    needed = dict.fromkeys(
        economy.countries[c] for c in economy.country_of[economy.selected(named)]
    )
    if outside := [code for code in needed if code not in kept]:
        raise InputError(f"The question names {', '.join(outside)}. Add them to --countries.")
    return kept
