"""Whether MDD allows a profile class, MTC, SSC and LLFC together on a day.

A table can rule a combination out only if it has rows for the distributor and MTC, and is new enough to know the
codes. Only the table of whole combinations can call one valid.
"""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Literal, NamedTuple

from allocator.core.words import listed
from allocator.reference.mdd.held import HeldMdd, HeldPart, HeldRow, live_rows
from allocator.reference.mdd.tables import (
    LLFCS,
    MTC_LLFC,
    MTC_LLFC_SSC,
    MTC_LLFC_SSC_PC,
    MTC_SSC,
    MTCS,
    MTCS_IN_AREA,
    SSCS,
    USED,
)
from allocator.reference.store.index import MddEntry

HALF_HOURLY = "00"

_WORDS = {"profile_class": "profile class", "mtc": "MTC", "ssc": "SSC", "llfc": "LLFC"}


class Verdict(NamedTuple):
    """A preserved combination stays valid for an MPAN that has it, but is not given anew."""

    state: Literal["valid", "preserved", "invalid", "not_checked"]
    # A clause, to follow "because" or a colon.
    reason: str


class _Codes(NamedTuple):
    profile_class: str | None
    mtc: str | None
    ssc: str | None
    llfc: str | None

    def words(self, table: str) -> str:
        used = (USED[table].key, *USED[table].values)
        named = [f"{_WORDS[name]} {code}" for name, code in self._asdict().items() if code and name in used]
        return listed(named, "with")


class Combinations:
    def __init__(self, participant: str | None, held: HeldMdd) -> None:
        self._participant, self._held = participant, held
        self._by_mtc: dict[tuple[str, str], dict[str, list[HeldRow]]] = {}

    def check(self, profile_class: str | None, mtc: str | None, ssc: str | None, llfc: str | None, on: date) -> Verdict:
        """With no LLFC, only the other codes can be ruled out."""
        half_hourly = profile_class == HALF_HOURLY
        codes = _Codes(profile_class, mtc, None if half_hourly else ssc, llfc)
        table = MTC_LLFC if half_hourly else MTC_LLFC_SSC_PC
        whole = self._whole(table, codes, on)
        allowed = whole.state in ("valid", "preserved")
        for entry, reason in self._faults_in_parts(codes, on):
            # Where two versions disagree, the newer is right.
            if not allowed or self._held.entries[table].older_than(entry):
                return Verdict("invalid", reason)
        return whole

    def spans(self, llfc: str | None, mtc: str | None, ssc: str | None) -> set[tuple[date, date]]:
        """The first and last days of everything that `check` would consult."""
        codes = _Codes(None, mtc, ssc, llfc)
        whole = (MTC_LLFC, MTC_LLFC_SSC, MTC_LLFC_SSC_PC) if llfc else ()
        parts = [part for table in (LLFCS, MTCS, MTCS_IN_AREA, SSCS, MTC_SSC, *whole) if (part := self._part(table))]
        spans = {(row.first, row.last) for part in parts for row in self._matching(part, codes)}
        for part in parts:
            entry = part.entry
            unknown_ssc = entry.table == MTC_SSC and ssc and not self._knows_ssc(entry, ssc)
            if unknown_ssc or (entry.table in whole and not part.empty and self._outdated(entry)):
                spans.add((date.min, self._horizon(entry)))
        return spans

    def _part(self, table: str) -> HeldPart | None:
        return self._held.part(table, self._participant)

    def _matching(self, part: HeldPart, codes: _Codes) -> Sequence[HeldRow]:
        """The rows, of any date, that agree with every code that is given."""
        table = USED[part.entry.table]
        key = getattr(codes, table.key)
        rows: Sequence[HeldRow] = part.rows(key) if key else ()
        if rows and codes.mtc and "mtc" in table.values:
            # A domestic LLFC has thousands of rows.
            if (table.name, key) not in self._by_mtc:
                grouped: dict[str, list[HeldRow]] = {}
                for row in rows:
                    grouped.setdefault(row.values[table.values.index("mtc")], []).append(row)
                self._by_mtc[table.name, key] = grouped
            rows = self._by_mtc[table.name, key].get(codes.mtc, ())
        for position, name in enumerate(table.values):
            if name in ("ssc", "profile_class") and (code := getattr(codes, name)):
                rows = [row for row in rows if row.values[position] == code]
        return rows

    def _faults_in_parts(self, codes: _Codes, on: date) -> Iterator[tuple[MddEntry, str]]:
        # An LLFC's own dates count once there is a combination to speak of; alone, they are its standing.
        for table in (MTCS, MTCS_IN_AREA, SSCS, *((LLFCS,) if codes.mtc or codes.ssc else ())):
            part = self._part(table)
            if part and not part.entry.extract and (rows := self._matching(part, codes)) and not live_rows(rows, on):
                yield part.entry, self._ruled_out(part, codes, rows, on)
        if not (codes.mtc and codes.ssc):
            return
        pairs = self._part(MTC_SSC)
        if pairs and codes.mtc in pairs.mtcs and not pairs.entry.extract:
            rows = self._matching(pairs, codes)
            could_know = rows or self._knows_ssc(pairs.entry, codes.ssc) or on <= self._horizon(pairs.entry)
            if could_know and not live_rows(rows, on):
                yield pairs.entry, self._ruled_out(pairs, codes, rows, on)
        if (triples := self._part(MTC_LLFC_SSC)) and (found := self._whole(MTC_LLFC_SSC, codes, on)).state == "invalid":
            yield triples.entry, found.reason

    def _whole(self, table: str, codes: _Codes, on: date) -> Verdict:
        """What one of the tables that are keyed by LLFC says."""
        if codes.llfc is None:
            return Verdict("not_checked", "no LLFC is registered")
        if (part := self._part(table)) is None:
            return Verdict("not_checked", f"the MDD table {table} has not been imported")
        label, values = part.entry.label, USED[table].values
        if part.empty:
            return Verdict("not_checked", f"{label} has nothing for this distributor")
        if codes.mtc and codes.mtc not in part.mtcs:
            return Verdict("not_checked", f"{label} has nothing for MTC {codes.mtc} with this distributor")
        missing = [name for name in _Codes._fields if name in values and not getattr(codes, name)]
        incomplete = Verdict("not_checked", f"{listed(missing, 'and')} {'are' if len(missing) > 1 else 'is'} not given")
        if missing and (part.entry.extract or len(missing) == len(values)):
            return incomplete
        rows = self._matching(part, codes)
        live = live_rows(rows, on)
        if not live:
            if doubt := self._doubt(part, codes, on):
                return Verdict("not_checked", doubt)
            return Verdict("invalid", self._ruled_out(part, codes, rows, on))
        if missing:
            return incomplete
        row = max(live)
        if "preserved" in values and row.values[values.index("preserved")] == "T":
            return Verdict("preserved", f"{label} lists {codes.words(table)} as preserved from {_day(row.first)}")
        return Verdict("valid", f"{label} lists {codes.words(table)}")

    def _doubt(self, part: HeldPart, codes: _Codes, on: date) -> str | None:
        """Why a table's silence on a combination proves nothing, if that is so."""
        entry = part.entry
        assert codes.llfc
        # MDD is sorted by MTC, SSC and LLFC, so an extract that has those has their profile classes and dates.
        if entry.extract:
            siblings = self._matching(part, codes._replace(profile_class=None))
            return None if siblings else f"{entry.label} has no row for these codes; import the whole table"
        too_old = f"{entry.label} may be too old to know {{}}; import a newer one"
        llfcs = self._part(LLFCS)
        lives = llfcs.rows(codes.llfc) if llfcs else ()
        born = max((life.first for life in lives if life.first <= on), default=date.min)
        if not any(row.last >= born for row in part.rows(codes.llfc)):
            if llfcs is None:
                return f"{entry.label} has no LLFC {codes.llfc}, which may be newer; import the MDD table {LLFCS}"
            if not lives or entry.older_than(llfcs.entry):
                return too_old.format(f"LLFC {codes.llfc}")
        if self._outdated(entry) and on > self._horizon(entry) and not self._matching(part, codes):
            return too_old.format(codes.words(entry.table))
        return None

    def _outdated(self, entry: MddEntry) -> bool:
        """Whether a later version's codes are held, which this table may not have combined yet."""
        tables = self._held.entries
        return any(entry.older_than(tables[name]) for name in (LLFCS, SSCS) if name in tables)

    def _knows_ssc(self, entry: MddEntry, ssc: str) -> bool:
        """Whether the SSC existed when the table was published."""
        sscs = self._part(SSCS)
        if sscs and (rows := sscs.rows(ssc)):
            return not entry.older_than(sscs.entry) or min(rows).first <= self._horizon(entry)
        pairs = self._part(MTC_SSC)
        return pairs is not None and any(row.values == (ssc,) for mtc in pairs.mtcs for row in pairs.rows(mtc))

    def _horizon(self, entry: MddEntry) -> date:
        """MDD is not dated. The latest row in this or an earlier version shows roughly how far it can see."""
        return max(
            other.latest or date.min
            for other in self._held.entries.values()
            if other is entry or (entry.version and other.version and other.version <= entry.version)
        )

    def _ruled_out(self, part: HeldPart, codes: _Codes, rows: Sequence[HeldRow], on: date) -> str:
        label, what = part.entry.label, codes.words(part.entry.table)
        whose = " for this distributor" if USED[part.entry.table].by_participant else ""
        if not rows:
            return f"{label} does not list {what}{whose}"
        if ended := [row.last for row in rows if row.last < on]:
            return f"{label} ended {what}{whose} on {_day(max(ended))}"
        return f"{label} lists {what}{whose} only from {_day(min(rows).first)}"


def _day(day: date) -> str:
    return f"{day.day} {day:%B %Y}"
