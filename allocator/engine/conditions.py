"""The tests that a rule makes of one fact."""

import math
import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import Any

from allocator.core.errors import suggestion
from allocator.engine.parameters import Parameter, Parameters
from allocator.engine.vocabulary import Fact, Value

COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "above": operator.gt,
    "at_least": operator.ge,
    "at_most": operator.le,
    "below": operator.lt,
}
# Stands for every text that no test names.
OTHER_TEXT = "(another)"

Limit = float | date | Parameter


@dataclass(frozen=True)
class OneOf:
    """The fact has one of these values, or with `negated` none of them. None is a blank."""

    fact: str
    values: tuple[Value | None, ...]
    negated: bool = False

    def passes(self, value: object, on: date) -> bool:
        return (value in self.values) != self.negated


@dataclass(frozen=True)
class Within:
    """The fact is a number or date within these limits. A blank never is."""

    fact: str
    limits: tuple[tuple[str, Limit], ...]

    def passes(self, value: object, on: date) -> bool:
        """A parameter with no value on the day is no obstacle here; see `lacking`."""
        if value is None:
            return False
        for word, limit in self.limits:
            if (edge := limit_on(limit, on)) is not None and not COMPARISONS[word](value, edge):
                return False
        return True

    @property
    def parameters(self) -> list[Parameter]:
        return [limit for _, limit in self.limits if isinstance(limit, Parameter)]


Test = OneOf | Within


def limit_on(limit: Limit, on: date) -> float | date | None:
    return limit.value(on) if isinstance(limit, Parameter) else limit


def lacking(tests: Iterable[Test], on: date) -> list[str]:
    """The parameters that these tests use and that have no value on the day."""
    used = (parameter for test in tests if isinstance(test, Within) for parameter in test.parameters)
    return [parameter.name for parameter in used if parameter.value(on) is None]


def edges(tests: Iterable[Test], on: date | None = None) -> list[Any]:
    """Every number or date at which one of these tests can change its answer: on one day, or on any."""
    found: set[Any] = set()
    for test in tests:
        for limit in test.values if isinstance(test, OneOf) else (limit for _, limit in test.limits):
            if not isinstance(limit, Parameter):
                found.add(limit)
            else:
                found.update([limit.value(on)] if on else (entry.value for entry in limit.values))
    return sorted(edge for edge in found if edge is not None)


def samples(fact: Fact, tests: list[Test], on: date) -> list[Value]:
    """Values of a fact, at least one from each region that the tests tell apart. Blank is not among them."""
    if fact.type == "flag":
        return [False, True]
    if fact.type == "choice":
        return list(fact.values)
    if fact.type == "text":
        return [*edges(tests), OTHER_TEXT]
    points = edges(tests, on)
    if fact.type == "date":
        days = {edge.toordinal() + step for edge in points or [on] for step in (-1, 0, 1)}
        return [date.fromordinal(day) for day in sorted(days) if 1 <= day <= date.max.toordinal()]
    near = {*points, *(edge + step for edge in points for step in (-1, 1)), 0.0}
    near.update((low + high) / 2 for low, high in pairwise(points))
    if fact.whole:
        near = {float(rounded(point)) for point in near for rounded in (math.floor, math.ceil)}
    return sorted(point for point in near if point >= 0 or fact.signed)


def read_test(fact: Fact, written: object, parameters: Parameters) -> Test:
    """The test that a rule file means. Raises ValueError with the reason."""
    if written == "given":
        return OneOf(fact.name, (None,), negated=True)
    if not isinstance(written, dict):
        return OneOf(fact.name, _values(fact, written))
    if list(written) == ["not"]:
        return OneOf(fact.name, _values(fact, written["not"]), negated=True)
    for word in written:
        if word not in COMPARISONS:
            advice = suggestion(word, [*COMPARISONS, "not"]) or f" Use {', '.join(COMPARISONS)} or not."
            raise ValueError(f"'{word}' is not a comparison here.{advice}")
    if not written or not fact.ordered:
        raise ValueError(f"{fact.name} needs a value or a list; only numbers and dates have limits.")
    return Within(fact.name, tuple((word, _limit(fact, limit, parameters)) for word, limit in written.items()))


def _values(fact: Fact, written: object) -> tuple[Value | None, ...]:
    listed = written if isinstance(written, list) else [written]
    if not listed or None in listed:
        raise ValueError(f"{fact.name} needs a value. To test for no value, write 'blank'.")
    return tuple(None if text == "blank" else fact.read(text) for text in listed)


def _limit(fact: Fact, written: object, parameters: Parameters) -> Limit:
    if not isinstance(written, str) or not written[:1].isalpha():
        return fact.read(written)  # type: ignore[return-value]
    if written not in parameters:
        raise ValueError(f"'{written}' is not a parameter.{suggestion(written, parameters)}")
    parameter = parameters[written]
    if parameter.type != fact.type or (fact.unit and parameter.unit != fact.unit):
        raise ValueError(f"{written} is in {parameter.unit}, which does not measure {fact.name}.")
    return parameter
