"""Whether a file takes the place of the revision that is in use."""

import re
from dataclasses import dataclass
from typing import Literal

from allocator.reference.store.index import MddEntry, ScheduleEntry, is_draft

_REVISION = re.compile(r"(?<![a-z])(?:v|ver|version|rev|revision)[ ._-]?(\d{1,3}(?:[._-]\d{1,3})*)(?!\d)", re.I)


@dataclass(frozen=True)
class Addition:
    """What became of a file. An `older` one is kept but not used; a `skipped` one is not kept."""

    state: Literal["added", "unchanged", "supersedes", "older", "skipped"]
    # One sentence for the user.
    detail: str
    # For MDD.
    table: str | None = None
    version: int | None = None
    rows: int = 0


def judge_schedule(new: ScheduleEntry, held: list[ScheduleEntry], restore: bool) -> tuple[Addition, bool]:
    """Whether the file takes the place of the one in use, and whether the index needs a new entry."""
    current = next((entry for entry in reversed(held) if entry.adopted), None)
    if current is None:
        return Addition("added", "Added."), True
    in_use = current.edition.source
    if _same_file(new, current):
        if new.sscs_read and not current.sscs_read:
            return Addition("supersedes", "Read again, to add its SSC decodes."), True
        if new.edition.source == in_use and (new.blob, new.edition) != (current.blob, current.edition):
            return Addition("supersedes", "Supersedes an earlier reading of the same file."), True
        return Addition("unchanged", "Already held."), False
    if not restore:
        if any(_same_file(new, entry) for entry in held):
            return Addition("older", f"Already held as an earlier revision; {in_use} stays in use."), False
        if is_draft(new.edition) and not is_draft(current.edition):
            return Addition("older", f"Kept, but a draft does not supersede {in_use}, which stays in use."), True
        if is_draft(new.edition) == is_draft(current.edition) and _numbered_before(new.edition.source, in_use):
            return Addition("older", f"Kept, but {in_use} has a later version number and stays in use."), True
    return Addition("supersedes", f"Supersedes {in_use}, which is kept."), True


def _same_file(one: ScheduleEntry, other: ScheduleEntry) -> bool:
    return one.file_sha256 == other.file_sha256 or (one.blob, one.edition) == (other.blob, other.edition)


def _numbered_before(name: str, other: str) -> bool:
    """Whether both file names carry a version, such as v1.2, and the first has the lower."""
    found = [_REVISION.findall(each) for each in (name, other)]
    if not all(found):
        return False
    first, second = (_readings(each[-1]) for each in found)
    if len(first[0]) == len(second[0]):  # numbered alike, so no point is missing
        return first[0] < second[0]
    return all(one + [0] * len(two) < two + [0] * len(one) for one, two in zip(first, second, strict=True))


def _readings(version: str) -> tuple[list[int], list[int]]:
    """As written, and with a point put back: some publishers write version 1.3 as v13."""
    parts = re.split(r"\D", version)
    pointed = [version[0], version[1:]] if len(parts) == 1 and len(version) > 1 else parts
    return list(map(int, parts)), list(map(int, pointed))


def judge_table(new: MddEntry, held: list[MddEntry], restore: bool) -> tuple[Addition, bool]:
    current = next((entry for entry in reversed(held) if entry.adopted), None)
    if current is None:
        return Addition("added", f"Added {new.label}."), True
    same = [
        entry
        for entry in held
        if (entry.parts == new.parts or entry.file_sha256 == new.file_sha256)
        and (new.version is None or (entry.version, entry.extract) == (new.version, new.extract))
    ]
    if current in same:
        if current.parts != new.parts:
            return Addition("supersedes", "Read again, to add the columns that an earlier release left out."), True
        return Addition("unchanged", "Already held."), False
    behind = new.extract if new.extract != current.extract else new.older_than(current)
    if (same or behind) and not restore:
        return Addition("older", f"Kept, but {current.label} stays in use."), not same
    return Addition("supersedes", f"Supersedes {current.label}, which is kept."), True
