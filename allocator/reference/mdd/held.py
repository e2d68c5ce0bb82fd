"""The stored form of MDD tables. A look-up opens one participant's part and unpacks one code's rows."""

import json
import zlib
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

from allocator.reference.mdd.tables import NATIONAL, PARTICIPANTS, ROLES, SSCS, USED
from allocator.reference.store.index import MddEntry

DISTRIBUTOR_ROLE = "R"
_SSC_DIRECTIONS = {"I": "import", "E": "export"}


class HeldRow(NamedTuple):
    """Both days are inclusive. `values` follow the table's own."""

    first: date
    last: date
    line: int
    values: tuple[str, ...]


def live_rows(rows: Sequence[HeldRow], on: date) -> list[HeldRow]:
    return [row for row in rows if row.first <= on <= row.last]


def pack_part(rows: Mapping[str, Sequence[Sequence[Any]]], mtcs: set[str]) -> bytes:
    """Each row is its first and last day (ISO, or empty), its line and its values. A code's rows stay as text."""
    packed = {key: json.dumps(listed, separators=(",", ":")) for key, listed in sorted(rows.items())}
    return zlib.compress(json.dumps({"rows": packed, "mtcs": sorted(mtcs)}, separators=(",", ":")).encode())


class HeldPart:
    """One participant's rows of a table, or all of a national one."""

    def __init__(self, entry: MddEntry, blob: bytes | None) -> None:
        stored = json.loads(zlib.decompress(blob)) if blob else {"rows": {}, "mtcs": []}
        self.entry = entry
        self.mtcs: frozenset[str] = frozenset(stored["mtcs"])
        self._packed: dict[str, str] = stored["rows"]
        self._rows: dict[str, tuple[HeldRow, ...]] = {}

    def codes(self) -> list[str]:
        return list(self._packed)

    @property
    def empty(self) -> bool:
        return not self._packed

    def rows(self, code: str) -> tuple[HeldRow, ...]:
        if code not in self._rows:
            if code not in self._packed:
                return ()
            self._rows[code] = tuple(
                HeldRow(_day(first, date.min), _day(last, date.max), line, tuple(values))
                for first, last, line, *values in json.loads(self._packed[code])
            )
        return self._rows[code]


class HeldMdd:
    def __init__(self, entries: Mapping[str, MddEntry], read: Callable[[str], bytes]) -> None:
        self.entries, self._read = entries, read
        self._parts: dict[tuple[str, str | None], HeldPart] = {}

    def part(self, table: str, participant: str | None = None) -> HeldPart | None:
        """None if the table is not held; an empty part if it has nothing for the participant."""
        if table not in self.entries:
            return None
        who = participant if USED[table].by_participant else NATIONAL
        if (table, who) not in self._parts:
            entry = self.entries[table]
            digest = None if who is None else entry.parts.get(who)
            self._parts.setdefault((table, who), HeldPart(entry, self._read(digest) if digest else None))
        return self._parts[table, who]

    def ssc_direction(self, ssc: str) -> str | None:
        """Import or export, where every life of the SSC has the same mark."""
        part = self.part(SSCS)
        marks = {mark.upper() for row in (part.rows(ssc) if part else ()) for mark in row.values}
        return _SSC_DIRECTIONS.get(marks.pop()) if len(marks) == 1 else None

    @property
    def ssc_directions_unread(self) -> bool:
        """Whether the SSC table was imported by a release that left the marks out."""
        part = self.part(SSCS)
        return part is not None and any(not part.rows(ssc)[0].values for ssc in part.codes()[:1])

    @cached_property
    def distributors(self) -> dict[str, tuple[str, str]]:
        """The participant id and name of each distributor, by its two digits."""
        roles, names = self.part(ROLES), self.part(PARTICIPANTS)
        if roles is None:
            return {}
        found = {}
        for id in roles.codes():
            participant, _, address = max(roles.rows(id)).values
            named = names.rows(participant) if names else ()
            found[id] = participant, (named[0].values[0] if named else "") or address or participant
        return found


def _day(text: str, blank: date) -> date:
    return date.fromisoformat(text) if text else blank
