"""An MDD table's CSV file, checked and split into the parts that the store keeps.

One unreadable row refuses the whole table: a table with a row missing would call a valid combination invalid.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date
from functools import cache
from typing import Any

from allocator.core.errors import InputError
from allocator.files.delimited.whole import decode, filled_rows
from allocator.reference.mdd.held import DISTRIBUTOR_ROLE, pack_part
from allocator.reference.mdd.tables import HEADERS, NATIONAL, ROLES, USED, MddLayout, first_line, name_of, plain
from allocator.reference.store.index import MddEntry, digest_of

_VERSION = re.compile(r"[a-z](?:_|[_ -]v|[ -](?=\d{3}))(\d{1,3})(?![-_.]?\d)", re.I)
_EXTRACT = re.compile(r"(?<![a-z])(sample|extract|excerpt|partial|subset)(?![a-z])", re.I)
_DATES = (
    re.compile(r"(?P<day>\d\d?)[/.-](?P<month>\d\d?)[/.-](?P<year>\d{4})(?: 0?0:00(?::00)?)?"),
    re.compile(r"(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)(?:[ T]00:00(?::00)?)?"),
)
# Each line's number, and its values by field.
_Rows = Iterator[tuple[int, dict[str, str]]]
_FLAGS = {"T": "T", "TRUE": "T", "Y": "T", "F": "F", "FALSE": "F", "N": "F"}


def read_table(name: str, content: bytes) -> tuple[MddEntry, list[bytes]]:
    """The table's entry for the index, and its blobs: none if we do not use it, or it has no rows."""
    source = re.split(r"[/\\]", name)[-1].encode(errors="replace").decode()
    text = decode(content)
    _, separator = first_line(text)
    lines = filled_rows(text, lambda at, why: InputError(f"{source}, line {at}: not valid CSV ({why})."), separator)
    _, headers = next(lines, (1, []))
    if (table := name_of(headers)) is None:
        raise InputError(f"{source} is not an MDD table that duos knows: its first line has other headers.")
    blobs, starts = _packed(USED[table], _rows(source, USED[table], headers, lines)) if table in USED else ({}, [])
    latest = max(starts, default="")
    version = _VERSION.search(source)
    entry = MddEntry(
        table=table,
        source=source,
        file_sha256=digest_of(content),
        rows=len(starts),
        parts={who: digest_of(blob) for who, blob in blobs.items()},
        version=int(version[1]) if version else None,
        latest=date.fromisoformat(latest) if latest else None,
        extract=bool(_EXTRACT.search(source)),
    )
    return entry, list(blobs.values())


def _rows(source: str, table: MddLayout, headers: list[str], lines: Iterator[tuple[int, list[str]]]) -> _Rows:
    positions = [plain(header) for header in headers]
    # Few values are distinct, so each is read once.
    optional = {field: HEADERS[field] for field in table.optional if plain(HEADERS[field]) in positions}
    columns = [
        (field, positions.index(plain(header)), cache(_READERS.get(field, str.strip)))
        for field, header in (table.headers | optional).items()
    ]
    for line, cells in lines:
        if len(cells) < len(headers) or any(cells[len(headers) :]):
            raise InputError(
                f"{source}, line {line}: {len(cells)} cells under {len(headers)} headers. "
                "The file may have been cut short; nothing was imported from it."
            )
        row = {}
        for field, position, read in columns:
            try:
                row[field] = read(cells[position])
            except ValueError as expected:
                raise InputError(
                    f"{source}, line {line}, column '{headers[position]}': {cells[position][:40]!r} is not "
                    f"{expected}. Import the file as Elexon publishes it, not as a spreadsheet saves it."
                ) from None
        yield line, row


def _packed(table: MddLayout, rows: _Rows) -> tuple[dict[str, bytes], list[str]]:
    """Each participant's part, and the day on which each row starts."""
    parts: dict[str, dict[str, list[list[Any]]]] = defaultdict(lambda: defaultdict(list))
    mtcs: dict[str, set[str]] = defaultdict(set)
    starts = []
    for line, row in rows:
        starts.append(row.get("from", ""))
        if table.name == ROLES and not (row["role"] == DISTRIBUTOR_ROLE and row["distributor"]):
            continue
        who = row["participant"] if table.by_participant else NATIONAL
        values = [row.get(each, "") for each in table.values + table.optional]
        parts[who][row[table.key]].append([starts[-1], row.get("to", ""), line, *values])
        if "mtc" in row:
            mtcs[who].add(row["mtc"])
    return {who: pack_part(part, mtcs[who]) for who, part in sorted(parts.items())}, starts


def _date(cell: str) -> str:
    for pattern in _DATES:
        if found := pattern.fullmatch(cell.strip()):
            with suppress(ValueError):
                return date(int(found["year"]), int(found["month"]), int(found["day"])).isoformat()
    raise ValueError("a date such as 31/03/2025")


def _code(pattern: str, width: int, expected: str) -> Callable[[str], str]:
    def read(cell: str) -> str:
        code = cell.strip().upper()
        if not re.fullmatch(pattern, code):
            raise ValueError(expected)
        return code.zfill(width)

    return read


def _flag(cell: str) -> str:
    if cell.strip().upper() not in _FLAGS:
        raise ValueError("T or F")
    return _FLAGS[cell.strip().upper()]


def _optional(read: Callable[[str], str]) -> Callable[[str], str]:
    return lambda cell: read(cell) if cell.strip() else ""


_READERS: dict[str, Callable[[str], str]] = {
    "from": _date,
    "to": _optional(_date),
    "participant": _code("[0-9A-Z]{1,8}", 0, "a market participant id"),
    "distributor": _optional(_code("[0-9]{1,2}", 2, "a distributor id of two digits")),
    "llfc": _code("[0-9A-Z]{1,3}", 3, "an LLFC of up to three letters and digits"),
    "mtc": _code("[0-9]{1,3}", 3, "an MTC of up to three digits"),
    "ssc": _code("[0-9]{1,4}", 4, "an SSC of up to four digits"),
    "profile_class": _code("[0-9]{1,2}", 2, "a profile class"),
    "indicator": _optional(_code("[A-Z]", 1, "a class indicator of one letter")),
    "preserved": _flag,
}
