"""One cell of a policy: the values of a portfolio column for which its row applies."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from allocator.core.cells import Style
from allocator.engine.vocabulary import Fact, Value
from allocator.portfolio.fields import read_cell

# Stands for every text that no row names.
OTHER = "any other"
_LIMIT = re.compile(r"(<=|>=|<|>|≤|≥)\s*([^<>≤≥]+)")


@dataclass(frozen=True)
class OneOf:
    values: frozenset[Value]

    def holds(self, value: Value | None) -> bool:
        return value in self.values

    def shared_with(self, other: "Condition") -> "Condition | None":
        assert isinstance(other, OneOf)
        return OneOf(both) if (both := self.values & other.values) else None


@dataclass(frozen=True)
class Between:
    """Both ends count. A date is its ordinal."""

    low: float = -math.inf
    high: float = math.inf

    def holds(self, value: Value | None) -> bool:
        return value is not None and self.low <= _position(value) <= self.high

    def shared_with(self, other: "Condition") -> "Condition | None":
        assert isinstance(other, Between)
        low, high = max(self.low, other.low), min(self.high, other.high)
        return Between(low, high) if low <= high else None


Condition = OneOf | Between


def read_condition(fact: Fact, text: str, style: Style) -> Condition:
    """A value, a list such as `01, 02`, or limits such as `>100 <=200`. Raises ValueError with the reason."""
    if fact.ordered:
        return _limits(fact, text, style)
    listed = [part for part in re.split(r"[,;|]", text) if part.strip()]
    try:
        return OneOf(frozenset(_value(fact, part, style) for part in listed or [text]))
    except ValueError:
        if len(listed) != 1 or len(text.split()) == 1:
            raise
        return OneOf(frozenset(_value(fact, part, style) for part in text.split()))


def as_text(condition: Condition) -> list[Value] | list[str]:
    """As JSON can hold it."""
    if isinstance(condition, OneOf):
        return sorted(condition.values, key=str)
    return [repr(condition.low), repr(condition.high)]


def from_text(fact: Fact, held: list[Value]) -> Condition:
    return Between(*(float(str(end)) for end in held)) if fact.ordered else OneOf(frozenset(held))


def samples(fact: Fact, conditions: Iterable[Condition]) -> list[Value]:
    """Values of the fact, among which is one for each way that these conditions can come out."""
    if fact.type == "flag":
        return [True, False]
    if fact.type == "choice":
        return list(fact.values)
    if not fact.ordered:
        named = {value for each in conditions if isinstance(each, OneOf) for value in each.values}
        return [*sorted(named, key=str), OTHER]
    ranges = [each for each in conditions if isinstance(each, Between)]
    points = {point for each in ranges for point in (_next(fact, each.low, -1), each.low, _next(fact, each.high, 1))}
    found = sorted(point for point in points if 0 <= point < 1e300)
    return [date.fromordinal(int(point)) if fact.type == "date" else point for point in found]


def _limits(fact: Fact, text: str, style: Style) -> Condition:
    if not _LIMIT.match(text):
        return Between(*[_position(_value(fact, text, style))] * 2)
    low, high = -math.inf, math.inf
    for sign, typed in _LIMIT.findall(text):
        limit = _position(_value(fact, re.sub(r"(,|;|\band)\s*$", "", typed), style))
        if sign[0] in ">≥":
            low = max(low, _next(fact, limit, 1) if sign == ">" else limit)
        else:
            high = min(high, _next(fact, limit, -1) if sign == "<" else limit)
    if low > high:
        raise ValueError("has limits that no value is within")
    return Between(low, high)


def _value(fact: Fact, text: str, style: Style) -> Value:
    if (value := read_cell(fact, text, style)) is None:
        raise ValueError("names no value. Leave the cell empty to match anything")
    return value


def _position(value: Value) -> float:
    return float(value.toordinal() if isinstance(value, date) else value)


def _next(fact: Fact, point: float, way: int) -> float:
    return point + way if fact.type == "date" or fact.whole else math.nextafter(point, way * math.inf)
