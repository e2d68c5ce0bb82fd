"""A schedule as one blob: a zip with a JSON member for each section, so that each can be read alone.

The members carry the field names of `model.py`. Renaming one changes the store's format; adding one with a
default does not, and nor does adding a member. A blob with no `sscs` member is of the first release's reading.
"""

import io
import re
import zipfile
from collections.abc import Callable
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any

from pydantic import TypeAdapter

from allocator.reference.model import TimeBands
from allocator.reference.schedule import SECTIONS, Edition, Schedule
from allocator.reference.store.blank_bands import recover_blank_bands

_DAYS = re.compile(rb'"days":(\[[^"]*\])')


@cache
def _adapter(section: str) -> TypeAdapter[Any]:
    return TypeAdapter(SECTIONS[section])


def _time_bands(text: bytes) -> dict[str, TimeBands]:
    """Nearly all of the text is lists of days. Few of them differ, so each is parsed once."""
    days = map(_days, _DAYS.findall(text))
    tables: dict[str, TimeBands] = _adapter("time_bands").validate_json(_DAYS.sub(b'"days":[]', text))
    return {
        name: replace(table, windows=tuple(replace(each, days=next(days, each.days)) for each in table.windows))
        for name, table in tables.items()
    }


@lru_cache(maxsize=256)
def _days(text: bytes) -> frozenset[tuple[int, int]]:
    return TypeAdapter(frozenset[tuple[int, int]]).validate_json(text)


def pack_schedule(schedule: Schedule) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for section in SECTIONS:
            if (content := getattr(schedule, section)) is not None:
                text = _adapter(section).dump_json(content)
                # A bare ZipInfo has a fixed date, so the same schedule gives the same bytes.
                archive.writestr(zipfile.ZipInfo(f"{section}.json"), text, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def unpack_schedule(edition: Edition, read: Callable[[], bytes]) -> Schedule:
    """Nothing is read until a section is asked for."""

    def read_section(section: str) -> Any:
        with zipfile.ZipFile(io.BytesIO(read())) as archive:
            first_reading = "sscs.json" not in archive.namelist()
            if section in ("sscs", "ehv_residuals") and f"{section}.json" not in archive.namelist():
                return None
            text = archive.read(f"{section}.json")
        content: Any = _time_bands(text) if section == "time_bands" else _adapter(section).validate_json(text)
        if first_reading and section == "sites":
            return recover_blank_bands(content, read_section("warnings"))
        return content

    return Schedule(edition, read_section)
