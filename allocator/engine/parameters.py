"""Numbers and dates that rules refer to by name. Each value has the day it starts, a unit and a source."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import Literal, NamedTuple

from pydantic import Field, RootModel

from allocator.engine.documents import Document, Strict
from allocator.engine.vocabulary import finite, iso_day

Basis = Literal["statement", "reading", "convention", "unverified"]
OWN_SOURCE = "duos"
_START = attrgetter("start")


def basis_of(written: Basis, sources: Iterable[str]) -> Basis:
    """What cites only this product is a convention, because no statement says it."""
    own = all(source.partition("#")[0] == OWN_SOURCE for source in sources)
    return "convention" if own and written == "statement" else written


class _Entry(Strict):
    # Null ends the value before it.
    value: str | None
    source: str
    basis: Basis = "statement"


class _Declared(Strict):
    means: str
    unit: str
    values: dict[str, _Entry] = Field(min_length=1)


class DatedValue(NamedTuple):
    start: date
    value: float | date | None
    text: str | None
    source: str
    basis: Basis
    place: str


@dataclass(frozen=True, eq=False)
class Parameter:
    name: str
    means: str
    unit: str
    values: tuple[DatedValue, ...]
    place: str

    @property
    def type(self) -> str:
        return "date" if self.unit == "date" else "number"

    def entry(self, on: date) -> DatedValue | None:
        position = bisect_right(self.values, on, key=_START)
        return self.values[position - 1] if position and self.values[position - 1].value is not None else None

    def value(self, on: date) -> float | date | None:
        entry = self.entry(on)
        return entry.value if entry else None

    def exact(self, on: date) -> Decimal | None:
        """A number as written, for money."""
        entry = self.entry(on)
        return Decimal(entry.text) if entry and entry.text else None


Parameters = Mapping[str, Parameter]


def read_parameters(document: Document) -> dict[str, Parameter]:
    parameters = {}
    for name, declared in document.validate(RootModel[dict[str, _Declared]]).root.items():
        values = [_dated(document, name, start, entry, declared.unit) for start, entry in declared.values.items()]
        values.sort(key=_START)
        parameters[name] = Parameter(name, declared.means, declared.unit, tuple(values), document.place((name,)))
    return parameters


def _dated(document: Document, name: str, start: str, entry: _Entry, unit: str) -> DatedValue:
    where = (name, "values", start)
    first_day = document.read(where, iso_day, start)
    value: float | date | None = None
    try:
        if entry.value is not None:
            value = date.fromisoformat(entry.value) if unit == "date" else finite(entry.value)
    except ValueError:
        wanted = "a date" if unit == "date" else "a number"
        raise document.fault(where, f"{name} takes {wanted}, not '{entry.value}'.") from None
    basis = basis_of(entry.basis, [entry.source])
    return DatedValue(first_day, value, entry.value, entry.source, basis, document.place(where))
