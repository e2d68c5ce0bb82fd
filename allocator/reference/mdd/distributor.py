"""What MDD says of one distributor's codes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property, lru_cache
from typing import Literal

from allocator.engine.vocabulary import Value
from allocator.reference.catalogue import TariffId
from allocator.reference.mdd.combinations import Combinations, Verdict
from allocator.reference.mdd.descriptions import DescriptionReader, Reading
from allocator.reference.mdd.held import HeldMdd, HeldPart, HeldRow, live_rows
from allocator.reference.mdd.tables import LLFCS
from allocator.reference.model import Direction

Standing = Literal["live", "ended", "not_yet", "unlisted"]
# Takes the profile class, MTC, SSC, LLFC and day.
_Check = Callable[[str | None, str | None, str | None, str | None, date], Verdict]

# General and site-specific loss factors, each way.
_DIRECTIONS: dict[str, Direction] = {"A": "import", "B": "import", "C": "export", "D": "export"}


@dataclass(frozen=True)
class LlfcRecord:
    """One life of an LLFC. Codes are re-used, with new meanings."""

    code: str
    description: str
    # None only where the class indicator is blank or unknown.
    direction: Direction | None
    effective_from: date
    effective_to: date | None
    place: str
    participant: str
    _reader: DescriptionReader = field(repr=False, compare=False)
    _on: date = field(repr=False, compare=False)
    # It has loss factors of its own, as an EHV site does.
    site_specific: bool = False

    @cached_property
    def _reading(self) -> Reading:
        return self._reader.read(self.participant, self.description, self.direction, self.code)

    @cached_property
    def do_not_use(self) -> bool:
        return self._reader.forbids(self.description)

    @cached_property
    def hints(self) -> Mapping[str, Value]:
        """The input facts that the description reveals. One that it does not mention is absent."""
        return self._reading.hints

    @property
    def tariff(self) -> TariffId | None:
        """Only where the description leaves no doubt. A schedule always outranks it."""
        return self._reading.tariff if self._reader.names_tariffs(self._on) else None

    @property
    def stem(self) -> str:
        """The description without its band, which the codes of one family share."""
        return self._reading.stem


class DistributorMdd:
    def __init__(self, participant: str | None, held: HeldMdd, reader: DescriptionReader) -> None:
        self.participant = participant
        self._held, self._reader = held, reader
        self.llfc: Callable[[str, date], LlfcRecord | None] = lru_cache(maxsize=16_384)(self._life_in_force)
        self._combinations = Combinations(participant, held)
        self.combination: _Check = lru_cache(maxsize=16_384)(self._combinations.check)

    @cached_property
    def _llfcs(self) -> HeldPart | None:
        return self._held.part(LLFCS, self.participant)

    @property
    def has_llfcs(self) -> bool:
        return self._llfcs is not None and not self._llfcs.empty

    def lives(self, code: str) -> tuple[LlfcRecord, ...]:
        """Every life of a code, earliest first, each as on its last day."""
        return tuple(self._record(code, row, row.last) for row in sorted(self._rows(code)))

    def llfcs(self, on: date) -> list[LlfcRecord]:
        """Every code that is live on a day."""
        codes = self._llfcs.codes() if self._llfcs else []
        return [life for code in codes if (life := self.llfc(code, on))]

    def standing(self, code: str, on: date) -> Standing:
        """Between two lives a code is "ended". With no LLFCs held, every code is "unlisted"."""
        if not (lives := self._rows(code)):
            return "unlisted"
        if self.llfc(code, on):
            return "live"
        return "not_yet" if on < min(lives).first else "ended"

    def same_life(self, code: str, on: date, first: date, last: date) -> bool:
        """False where MDD shows that the code of those days is not the code of this one: it was issued again."""
        lives = self._rows(code)
        then = [row for row in lives if row.first <= last and row.last >= first]
        now = live_rows(lives, on)
        if not now:
            return self.standing(code, on) != "not_yet"
        # A code that had no life then was printed ahead of its issue, unless it had had one before.
        return any(row.values == now[0].values for row in then) if then else min(lives) in now

    def change_dates(self, llfc: str | None, mtc: str | None = None, ssc: str | None = None) -> list[date]:
        """The days on which an answer about these codes may differ from the day before's."""
        spans = self._combinations.spans(llfc, mtc, ssc)
        ends = {last + timedelta(days=1) for _, last in spans if last < date.max}
        if llfc and any(row.first < self._reader.wording.tariffs_from <= row.last for row in self._rows(llfc)):
            ends.add(self._reader.wording.tariffs_from)
        return sorted(ends.union(first for first, _ in spans if first > date.min))

    def _rows(self, code: str) -> tuple[HeldRow, ...]:
        return self._llfcs.rows(code) if self._llfcs else ()

    def _life_in_force(self, code: str, on: date) -> LlfcRecord | None:
        row = max(live_rows(self._rows(code), on), default=None)
        return self._record(code, row, on) if row else None

    def _record(self, code: str, row: HeldRow, on: date) -> LlfcRecord:
        description, indicator = row.values
        return LlfcRecord(
            code=code,
            description=description,
            direction=_DIRECTIONS.get(indicator),
            effective_from=row.first,
            effective_to=None if row.last == date.max else row.last,
            place=f"{self._held.entries[LLFCS].source}, line {row.line}",
            participant=self.participant or "",
            _reader=self._reader,
            _on=on,
            site_specific=indicator in ("B", "D"),
        )
