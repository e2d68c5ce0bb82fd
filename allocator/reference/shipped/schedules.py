"""The schedules in a rule pack: one folder each under schedules/, with a schedule.yaml and CSV tables."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date
from functools import cache, partial
from typing import Any

from allocator.core.days import april_year
from allocator.core.errors import PackError, suggestion
from allocator.engine.documents import Document, read_document
from allocator.engine.files import PackFiles
from allocator.engine.placed import placed
from allocator.reference.schedule import Edition, Schedule

_FILES = ("schedule.yaml", "tariffs.csv", "sites.csv", "ldno.csv", "losses.csv")
_REQUIRED_FILES = _FILES[:2]
_WORKBOOKS_ONLY = ("tnuos_bands", "band_limits", "sscs", "ehv_residuals")
_IDENTITY = {
    "statement": (r".*\S.*", "the statement's published name"),
    "distributor": (r"[0-9]{2}", "two digits, such as 17"),
    "gsp_group": (r"_[A-HJ-NP]", "a GSP group, such as _P"),
    "effective_from": (r"20[0-9]{2}-[0-9]{2}-[0-9]{2}", "a date, such as 2025-04-01"),
}
_BODY = re.compile(rb"^(?:time_bands|doubts):", re.MULTILINE)


def shipped_schedules(files: PackFiles) -> list[Schedule]:
    """Every start pays for this, so it reads identities only. A section's faults are raised when it is first used."""
    schedules = []
    folders: dict[tuple[str, str, date], str] = {}
    for folder in _folders(files):
        file = f"{folder}/schedule.yaml"
        edition = _read_edition(files, file)
        if (first := folders.setdefault(edition.key, folder)) != folder:
            raise PackError(placed(f"{file}:1", f"{first} has the same distributor, GSP group and date."))
        schedules.append(Schedule(edition, _section_reader(files, folder)))
    return schedules


def _folders(files: PackFiles) -> Iterator[str]:
    names = defaultdict(list)
    for path in files.contents:
        if path.startswith("schedules/"):
            folder, _, name = path.rpartition("/")
            if name not in _FILES:
                hint = suggestion(name, _FILES) or f" It may hold {', '.join(_FILES)}."
                raise PackError(placed(path, f"a schedule's folder holds no file of this name.{hint}"))
            names[folder].append(name)
    for folder, held in sorted(names.items()):
        if missing := [name for name in _REQUIRED_FILES if name not in held]:
            raise PackError(placed(folder, f"{missing[0]} is missing."))
        yield folder


def _read_edition(files: PackFiles, name: str) -> Edition:
    try:
        return _edition(files.document(name))
    except PackError:
        # The identity normally comes first, and a fault below it must not stop work on other schedules.
        with suppress(PackError):
            return _edition(read_document(name, _BODY.split(files.contents[name], maxsplit=1)[0]))
        raise


def _edition(document: Document) -> Edition:
    """Checked by hand: building a pydantic model costs more than reading every identity."""
    entries = document.data if isinstance(document.data, dict) else {}
    for key, (pattern, wanted) in _IDENTITY.items():
        if key not in entries:
            misspelt = next((other for other in entries if suggestion(other, [key])), None)
            hint = f" Is '{misspelt}' a misspelling of it?" if misspelt else ""
            raise document.fault([misspelt or key], f"'{key}' is missing.{hint}")
        if not isinstance(entries[key], str) or not re.fullmatch(pattern, entries[key].strip()):
            raise document.fault([key], f"{key} should be {wanted}.")
    statement, distributor, gsp_group, day = (entries[key].strip() for key in _IDENTITY)
    try:
        start = date.fromisoformat(day)
    except ValueError:
        raise document.fault(["effective_from"], f"there is no such date as {day}.") from None
    return Edition(distributor, gsp_group, start, date(april_year(start) + 1, 3, 31), statement)


def _section_reader(files: PackFiles, folder: str) -> Callable[[str], Any]:
    @cache
    def sections() -> object:
        # Even importing the readers is put off until a section is wanted.
        from allocator.reference.shipped.sections import Sections

        return Sections(files, folder)

    def read(section: str) -> Any:
        content = getattr(sections(), section)()
        return content if isinstance(content, dict) else tuple(content)

    return lambda section: (
        {} if section in _WORKBOOKS_ONLY else files.made(f"{folder}/{section}", partial(read, section))
    )
