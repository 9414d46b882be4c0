"""A scenario as its author wrote it, on the command line or in a TOML file."""

import hashlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from os import PathLike
from pathlib import Path
from typing import Any

from graphsanction.errors import InputError, suggestion
from graphsanction.model.economy import Economy
from graphsanction.model.parameters import Parameters
from graphsanction.model.sanction import Sanction
from graphsanction.tables.files.settings import read_settings
from graphsanction.tables.names import understand, understand_parameters

DECREE_KEYS = [key.name for key in fields(Sanction)]
PARAMETER_KEYS = [key.name for key in fields(Parameters)]
LONGEST_NAME = 48


@dataclass(frozen=True)
class Scenario:
    """Decrees that apply together, under a name."""

    name: str
    decrees: Sequence[Sanction]
    parameters: Parameters = field(default_factory=Parameters)
    notes: Sequence[str] = ()

    def understood(self, economy: Economy) -> "Scenario":
        """The same scenario in this table's own codes, with notes on what the table lacks."""
        found = [understand(economy, decree) for decree in self.decrees]
        return replace(
            self,
            decrees=[decree for decree, _ in found],
            parameters=understand_parameters(economy, self.parameters),
            notes=list(
                dict.fromkeys([*self.notes, *(note for _, notes in found for note in notes)])
            ),
        )


def parameter_tags(parameters: Parameters) -> list[str]:
    """A short word for each parameter that is not the baseline's.

    >>> parameter_tags(Parameters(tau=0.5, delta_by_sector={"B06": 0.25}))
    ['tau0.5', 'delta.B06.0.25']
    """
    tags = []
    for key, value in asdict(parameters).items():
        if isinstance(value, dict):
            tags += [f"{key.split('_')[0]}.{code}.{x:g}" for code, x in value.items()]
        elif value != getattr(Parameters(), key):
            tags.append(f"{key}{value:g}")
    return tags


def short_name(parts: Sequence[str]) -> str:
    """The parts joined by hyphens. A long name is cut, and told from its like by a hash."""
    name = "-".join(parts).replace(" ", "_")
    if len(name) <= LONGEST_NAME:
        return name
    return f"{name[: LONGEST_NAME - 7]}-{hashlib.sha256(name.encode()).hexdigest()[:6]}"


def default_name(decree: Sanction, parameters: Parameters, within: Sequence[str] = ()) -> str:
    """A name that differs whenever the question does.

    >>> default_name(Sanction("eu27", "RUS", "imports", "B06,C19"), Parameters(tau=0.1))
    'EU27-RUS-imports-B06+C19-tau0.1'
    """

    def listed(words: Sequence[str] | None, prefix: str = "") -> list[str]:
        return [prefix + "+".join(words).upper()] if words else []

    parts = listed(decree.senders) + listed(decree.targets)
    parts += [decree.direction] if decree.direction != "both" else []
    parts += listed(decree.sectors) + listed(decree.buyer_sectors, "to.")
    parts += listed([f"{seller}.{buyer}" for seller, buyer in decree.links or ()])
    return short_name(parts + parameter_tags(parameters) + listed(within, "in."))


def read_scenario(path: str | PathLike[str]) -> Scenario:
    """The scenario in a TOML file, which docs/cli.md describes. Its default name is the file's."""
    path, notes = Path(path), list[str]()
    settings = read_settings(path, notes)
    try:
        return replace(_scenario(settings, Path(path.name.removesuffix(".gz")).stem), notes=notes)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def _scenario(content: Mapping[str, Any], default: str) -> Scenario:
    content = _checked(content, ["name", "decree", "parameters", *DECREE_KEYS, *PARAMETER_KEYS])
    decrees = content.get("decree", [])
    decrees = decrees if isinstance(decrees, list) else [decrees]
    if inline := {key: content[key] for key in DECREE_KEYS if key in content}:
        decrees = [inline, *decrees]
    if not decrees:
        raise InputError("there is no decree. Add [[decree]] with senders and targets.")
    parameters = {key: content[key] for key in PARAMETER_KEYS if key in content}
    parameters |= _checked(content.get("parameters", {}), PARAMETER_KEYS)
    parameters = {key: _numbers(value) for key, value in parameters.items()}
    blank: dict[str, Any] = {"senders": (), "targets": ()}
    return Scenario(
        " ".join(str(content.get("name", "")).split()) or default,
        [Sanction(**blank | _checked(decree, DECREE_KEYS)) for decree in decrees],
        Parameters(**parameters),
    )


def _numbers(value: Any) -> Any:
    """Numbers that were put in quotes, with either decimal mark, as numbers."""
    if isinstance(value, dict):
        return {key: _numbers(item) for key, item in value.items()}
    try:
        return float(value.replace(",", ".")) if isinstance(value, str) else value
    except ValueError:
        return value


def _checked(table: object, allowed: Sequence[str]) -> dict[str, Any]:
    if not isinstance(table, Mapping):
        raise InputError(f"{table!r} should be a table with keys from: {', '.join(allowed)}.")
    keys: dict[str, Any] = {}
    for key, value in table.items():
        spelled = re.sub("[ -]", "_", key.strip().casefold())
        if spelled in keys:
            raise InputError(f"the key {spelled!r} is given twice. Keep one.")
        keys[spelled] = value
        if spelled not in allowed:
            hint = suggestion(key, allowed) or f" Use: {', '.join(allowed)}."
            raise InputError(f"the key {key!r} is unknown here.{hint}")
    return keys
