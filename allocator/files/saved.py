"""A way of reading a file, kept under a name for later files that have the same headers."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict, ValidationError

from allocator.core.cells import quoted
from allocator.core.errors import InputError, suggestion
from allocator.files.options import ReadOptions
from allocator.files.tables.headers import squash
from allocator.files.tables.mapping import free_name
from allocator.files.writing.staging import Staged

Kind = Literal["portfolio", "consumption", "capacities", "invoice", "aggregated"]

_FOLDER = "readings"
_NAME = re.compile(r"[a-z0-9][a-z0-9 _-]{0,59}")
_SETTINGS = ("sheet", "decimal", "dates", "encoding")


class SavedReading(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    format: Literal[1] = 1
    kind: Kind
    headers: list[str]
    columns: dict[str, str] = {}
    # The sheet, decimal mark, order of dates and encoding, where they were given.
    settings: dict[Literal["sheet", "decimal", "dates", "encoding"], str] = {}
    # The same for the clock, stamp, channel, unit and `rising`. Never the MPAN: another meter's file looks the same.
    metering: dict[Literal["clock", "stamp", "channel", "unit", "rising"], str | bool] = {}
    charges: dict[str, str] = {}
    # The user's own columns, which the page carries into a check's results.
    keep: list[str] = []

    def fits(self, headers: list[str]) -> bool:
        return set(map(squash, headers)) == set(map(squash, self.headers))

    def under(self, given: ReadOptions) -> ReadOptions:
        """What the user gives now comes first."""
        saved = {name: value for name, value in self.settings.items() if getattr(given, name) is None}
        taken = set(map(squash, given.columns.values()))
        columns = dict(given.columns)
        for name, header in self.columns.items():
            if not header or squash(header) not in taken:
                columns.setdefault(free_name(name, columns), header)
        return replace(given, columns=columns, **saved)  # type: ignore[arg-type]


def settings_of(options: ReadOptions) -> Mapping[str, str]:
    return {name: value for name in _SETTINGS if (value := getattr(options, name))}


def save_reading(home: Path, name: str, reading: SavedReading) -> Path:
    path = _path(home, name)
    path.parent.mkdir(parents=True, exist_ok=True)
    with Staged(path) as staged:
        staged.file.write(reading.model_dump_json(indent=2).encode())
        staged.publish()
    return path


def load_reading(home: Path, name: str) -> SavedReading:
    path = _path(home, name)
    try:
        return SavedReading.model_validate_json(path.read_bytes())
    except FileNotFoundError:
        names = sorted(each.stem.removeprefix("reading-") for each in path.parent.glob("reading-*.json"))
        held = f"Those saved are {', '.join(names)}." if names else "Save one with duos inspect FILE --save NAME."
        raise InputError(f"No reading is saved as {quoted(name)}.{suggestion(name, names)} {held}") from None
    except ValidationError:
        raise InputError(f"{path} is damaged, or from a later release. Save the reading again.") from None


def saved_readings(home: Path) -> Iterator[SavedReading]:
    """Those that can be read, the latest first."""
    for path in sorted((home / _FOLDER).glob("reading-*.json"), key=lambda each: -each.stat().st_mtime_ns):
        with suppress(OSError, ValidationError):
            yield SavedReading.model_validate_json(path.read_bytes())


def _path(home: Path, name: str) -> Path:
    if not _NAME.fullmatch(name.lower()):
        raise InputError(f"A reading's name is up to 60 letters, digits, spaces and hyphens, not {quoted(name)}.")
    # The prefix keeps clear of the names that Windows reserves, such as con.
    return home / _FOLDER / f"reading-{name.lower()}.json"
