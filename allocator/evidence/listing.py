"""Finding recorded decisions and runs. It imports neither the rules nor Polars, so that a look-up is quick."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any
from zoneinfo import ZoneInfo

from allocator.core.days import read_day
from allocator.core.errors import InputError
from allocator.core.mpans import parse_mpan
from audit import RunRecord, Trail

Plain = dict[str, Any]

_FIELDS = ("on", "tariff", "band", "llfc", "status", "findings")
DECISION_COLUMNS = ("decision_id", "mpan", *_FIELDS, "kind", "recorded_at", "verdict")
RUN_COLUMNS = ("run", "number", "kind", "recorded_at", "who", "decisions", "source", "sha256", "version", "hash")
_STATUSES = ("ok", "review", "error")


@dataclass(frozen=True)
class Search:
    """`first` and `last` bound the day decided for, `since` and `until` the UK day of recording. All are inclusive."""

    mpan: str | None = None
    run: str | None = None
    kind: str | None = None
    finding: str | None = None
    status: str | None = None
    first: date | str | None = None
    last: date | str | None = None
    since: date | str | None = None
    until: date | str | None = None


class Filter:
    """A search whose values have been read and checked."""

    def __init__(self, search: Search) -> None:
        self.key = None if search.mpan is None else key_of(search.mpan)
        self.run, self.kind, self._status = (
            None if text is None else text.strip().lower() for text in (search.run, search.kind, search.status)
        )
        self._finding = None if search.finding is None else search.finding.strip().upper()
        self._decided, self._recorded = _span(search.first, search.last), _span(search.since, search.until)
        if self._status not in (None, *_STATUSES):
            raise InputError(f"'{search.status}' is not a status. Give one of: {', '.join(_STATUSES)}.")
        self.tests_fields = any(each is not None for each in (self._finding, self._status, self._decided))

    def takes_run(self, run_id: str, kind: str, at: datetime) -> bool:
        if self.run not in (None, run_id) or self.kind not in (None, kind):
            return False
        return _within(at.astimezone(ZoneInfo("Europe/London")).date(), self._recorded) if self._recorded else True

    def takes_record(self, record: RunRecord) -> bool:
        return self.takes_run(record.id, record.kind, record.at)

    def takes(self, fields: Mapping[str, Any]) -> bool:
        return (
            (self._finding is None or self._finding in str(fields.get("findings", "")).split())
            and self._status in (None, fields.get("status"))
            and (self._decided is None or _within(fields.get("on"), self._decided))
        )


def _span(first: date | str | None, last: date | str | None) -> tuple[date, date] | None:
    if first is None and last is None:
        return None
    start, end = date.min if first is None else read_day(first), date.max if last is None else read_day(last)
    if end < start:
        raise InputError(f"The last day, {end}, is before the first, {start}.")
    return start, end


def _within(day: object, span: tuple[date, date]) -> bool:
    return isinstance(day, date) and span[0] <= day <= span[1]


def key_of(mpan: str) -> int:
    """An MPAN in any of its forms, or an MSID."""
    text = str(mpan).strip()
    try:
        return int(text if re.fullmatch("[0-9]{4}", text) else parse_mpan(text).core)
    except ValueError as reason:
        raise InputError(f"'{text[:60]}' {reason}.") from None


def mpan_text(key: int | None) -> str | None:
    return None if key is None else f"{key:04}"


def decision_row(decision_id: str, kind: str, at: datetime, fields: Mapping[str, Any]) -> Plain:
    row: Plain = {"decision_id": decision_id, "mpan": mpan_text(fields.get("key"))}
    row |= {name: fields.get(name) for name in _FIELDS}
    return row | {"kind": kind, "recorded_at": _moment(at), "verdict": fields.get("verdict")}


def run_row(record: RunRecord) -> Plain:
    return {
        "run": record.id,
        "number": record.seq,
        "kind": record.kind,
        "recorded_at": _moment(record.at),
        "who": record.who,
        "decisions": record.decisions,
        **{name: record.details.get(name) for name in ("source", "sha256", "version")},
        "hash": record.hash,
    }


def _moment(at: datetime) -> str:
    return at.isoformat(timespec="seconds").replace("+00:00", "Z")


def decisions_in(trail: Trail, wanted: Filter) -> Iterator[Plain]:
    """Newest first."""
    for found in trail.search(wanted.key, run=wanted.run, match=wanted.takes, match_run=wanted.takes_record):
        yield decision_row(found.id, found.run.kind, found.run.at, found.fields)


def runs_in(trail: Trail, wanted: Filter) -> Iterator[Plain]:
    """Newest first. With a filter on decisions, the runs that made at least one such."""
    for record in filter(wanted.takes_record, [trail.record(wanted.run)] if wanted.run else trail.each_run()):
        whole = wanted.key is None and not wanted.tests_fields
        if whole or trail.find(wanted.key, run=record.id, match=wanted.takes, limit=1):
            yield run_row(record)
