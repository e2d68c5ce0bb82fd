"""A schedule as one blob: a zip with a JSON member for each section, so that each can be read alone.

The members carry the field names of `model.py`. Renaming one changes the store's format; adding one with a
default does not, and nor does adding a member. A blob with no `sscs` member is of the first release's reading.
"""

import io
import zipfile
from collections.abc import Callable
from functools import cache
from typing import Any

from pydantic import TypeAdapter

from allocator.reference.schedule import SECTIONS, Edition, Schedule
from allocator.reference.store.blank_bands import recover_blank_bands


@cache
def _adapter(section: str) -> TypeAdapter[Any]:
    return TypeAdapter(SECTIONS[section])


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
            content = _adapter(section).validate_json(archive.read(f"{section}.json"))
        if first_reading and section == "sites":
            return recover_blank_bands(content, read_section("warnings"))
        return content

    return Schedule(edition, read_section)
