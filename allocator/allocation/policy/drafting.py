"""Drafts a policy: from the codes that a register shows in use, or else from the codes that the schedule offers."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import polars as pl

from allocator.allocation.look_ups.sources import Sources
from allocator.allocation.policy.checking import choices
from allocator.allocation.policy.conditions import OneOf
from allocator.allocation.policy.patterns import Cell, separate
from allocator.allocation.policy.reading import TARIFF
from allocator.allocation.policy.register import Place, Register
from allocator.allocation.policy.table import PolicyRow
from allocator.core.facts.allocation import Input
from allocator.engine.vocabulary import Value, show

_REMARKS = {"mpans": pl.Int64, "exceptions": pl.Int64, "candidates": pl.String, "description": pl.String}
EXCEPTION_COLUMNS = (Input.MPAN, TARIFF, "registered_llfc", "usual_llfc", "policy_row")
_FIRST_ROW = 2


@dataclass
class Drafter:
    sources: Sources
    on: date
    register: Register | None
    _rows: list[dict[str, Any]] = field(default_factory=list)
    _exceptions: list[pl.DataFrame] = field(default_factory=list)

    def draft(self, distributors: Collection[str], groups: Collection[str] = ()) -> tuple[pl.DataFrame, pl.DataFrame]:
        """The table, and the MPANs that break its pattern. A tariff with one code needs no row."""
        in_use = {place[:2] for place in self.register.groups} if self.register else None
        for distributor in distributors:
            schedules = self.sources.library.schedules(distributor, self.on)
            for schedule in schedules:
                group = schedule.edition.gsp_group
                if (groups and group not in groups) or (in_use is not None and (distributor, group) not in in_use):
                    continue
                for tariff, name, codes in choices(self.sources, schedule, self.on):
                    lead = {
                        Input.DISTRIBUTOR: distributor,
                        TARIFF: name,
                        Input.GSP_GROUP: group if schedules[1:] else None,
                    }
                    place = Place(distributor, group, tariff)
                    if not self._learned(place, lead, codes):
                        self._rows += self._candidates(place, lead, codes)
        return self._table(), pl.concat([_exceptions(pl.Series(dtype=pl.String), "", "", "", 0), *self._exceptions])

    def _learned(self, place: Place, lead: Mapping[str, Any], codes: Collection[str]) -> bool:
        if not self.register:
            return False
        groups = [each for each in self.register.groups.get(place, ()) if each[0].llfc in codes]
        cells = separate([alike for alike, _ in groups], self.register.facts) if groups else []
        rows: dict[frozenset[tuple[str, Value]], PolicyRow] = {}
        for cell in cells:
            conditions = {name: OneOf(frozenset([value])) for name, value in cell.facts.items()}
            row = PolicyRow(len(self._rows) + _FIRST_ROW, place.distributor, place.tariff, cell.usual or "", conditions)
            # Cells with different blanks can overlap, and then the larger stands.
            if row.llfc and not any(row.clashes_with(other) for other in rows.values()):
                rows[frozenset(cell.facts.items())] = row
                self._rows.append(self._row(lead, cell.facts, row.llfc) | _counts(cell, row.llfc))
            else:
                shares = ", ".join(f"{code} has {count:,}" for code, count in cell.codes.most_common())
                why = f"No fact in the register separates these MPANs: {shares}."
                mixed = {"mpans": cell.codes.total(), "candidates": " ".join(cell.codes), "description": why}
                self._rows.append(self._row(lead, cell.facts, None) | mixed)
        names = {name for cell in cells for name in cell.facts}
        for alike, mpans in groups:
            own = rows.get(frozenset((name, value) for name, value in alike.facts.items() if name in names))
            if own and own.llfc != alike.llfc:
                self._exceptions.append(_exceptions(mpans, lead[TARIFF], alike.llfc, own.llfc, own.number))
        return bool(cells)

    def _candidates(self, place: Place, lead: Mapping[str, Any], codes: Sequence[str]) -> Iterator[dict[str, Any]]:
        """A row for each code, with the conditions that its description gives, and the choice left open."""
        for code in codes:
            record = self.sources.library.mdd(place.distributor).llfc(code, self.on)
            hints = {name: value for name, value in record.hints.items() if name != Input.GSP_GROUP} if record else {}
            yield self._row(lead, hints, None) | {"candidates": code, "description": record and record.description}

    def _row(self, lead: Mapping[str, Any], facts: Mapping[str, Value], llfc: str | None) -> dict[str, Any]:
        record = self.sources.library.mdd(lead[Input.DISTRIBUTOR]).llfc(llfc, self.on) if llfc else None
        conditions = {name: show(value) for name, value in facts.items()}
        return {**lead, **conditions, Input.LLFC: llfc, "description": record and record.description}

    def _table(self) -> pl.DataFrame:
        used = {name for row in self._rows for name, value in row.items() if value is not None}
        conditions = [
            name for name in self.sources.job.vocabulary if name in used - {Input.DISTRIBUTOR, TARIFF, Input.LLFC}
        ]
        texts = dict.fromkeys((Input.DISTRIBUTOR, TARIFF, *conditions, Input.LLFC), pl.String)
        return pl.DataFrame(self._rows, schema=texts | {name: kind for name, kind in _REMARKS.items() if name in used})


def _counts(cell: Cell, llfc: str) -> dict[str, int]:
    return {"mpans": cell.codes[llfc], "exceptions": cell.codes.total() - cell.codes[llfc]}


def _exceptions(mpans: pl.Series, *shared: str | int) -> pl.DataFrame:
    columns = (pl.lit(value).alias(name) for name, value in zip(EXCEPTION_COLUMNS[1:], shared, strict=True))
    return mpans.alias(Input.MPAN).to_frame().with_columns(columns)
