"""The facts that rules may speak of: each one's type, values and meaning."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from allocator.engine.documents import Document, Strict
from allocator.errors import suggestion

Value = str | bool | float | date
Origin = Literal["input", "looked_up", "counted", "decided"]

_FLAGS = {"yes": True, "true": True, "no": False, "false": False}


@dataclass(frozen=True)
class Undecided:
    """Stands for a value that cannot be had without the facts it names."""

    needs: tuple[str, ...]

    def __str__(self) -> str:
        return "undecided"


class Count(Strict):
    """The time from one date fact to another."""

    unit: Literal["days", "calendar_months", "years_from_april", "whole_years", "day_of_year_from_april"]
    since: str
    until: str = "on"


class _Declared(Strict):
    type: Literal["choice", "flag", "number", "date", "text"]
    means: str
    values: tuple[str, ...] = ()
    unit: str = ""
    # "unknown": the fact has a value that we were not told. "none": there is no such thing.
    blank: Literal["unknown", "none"] = "unknown"
    whole: bool = False
    # A number that can be below zero. Counts always can.
    signed: bool = False
    format: str = ""
    headers: tuple[str, ...] = ()
    spellings: dict[str, tuple[str, ...]] = {}
    count: Count | None = None
    # A flag that says whether two other facts are equal.
    same: tuple[str, str] | None = None


class _FactsFile(Strict):
    format: Literal["1"]
    input: dict[str, _Declared] = {}
    looked_up: dict[str, _Declared] = {}
    counted: dict[str, _Declared] = {}
    decided: dict[str, _Declared] = {}


@dataclass(frozen=True)
class Fact:
    name: str
    origin: Origin
    type: str
    means: str
    values: tuple[str, ...]
    unit: str
    blank: str
    whole: bool
    format: str
    headers: tuple[str, ...]
    spellings: Mapping[str, tuple[str, ...]]
    count: Count | None
    same: tuple[str, str] | None
    signed: bool = False

    @property
    def ordered(self) -> bool:
        return self.type in ("number", "date")

    def read(self, text: object) -> Value:
        """The value that a rule file means by `text`. Raises ValueError with the reason."""
        if not isinstance(text, str):
            raise ValueError(f"{self.name} takes a single value.")
        if self.type == "text" or (self.type == "choice" and text in self.values):
            return text
        if self.type == "choice":
            advice = suggestion(text, self.values) or f" It takes: {', '.join(self.values)}."
            raise ValueError(f"'{text}' is not a value of {self.name}.{advice}")
        try:
            if self.type == "flag":
                return _FLAGS[text.lower()]
            return date.fromisoformat(text) if self.type == "date" else finite(text)
        except (KeyError, ValueError):
            wanted = {"flag": "yes or no", "date": "a date such as 2026-04-01", "number": "a number"}[self.type]
            raise ValueError(f"{self.name} takes {wanted}, not '{text}'.") from None

    def show(self, value: object) -> str:
        return f"{show(value)} {self.unit}" if self.unit and isinstance(value, int | float) else show(value)


Vocabulary = Mapping[str, Fact]


def finite(text: str) -> float:
    number = float(text)
    if not math.isfinite(number) or abs(number) > 1e15:
        raise ValueError(text)
    return number


def show(value: object) -> str:
    """A value as the rule files and the explanations write it."""
    if value is None:
        return "blank"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.15g}"
    return str(value)


def read_vocabulary(document: Document) -> dict[str, Fact]:
    declared = document.validate(_FactsFile)
    facts: dict[str, Fact] = {}
    origins: tuple[Origin, ...] = ("input", "looked_up", "counted", "decided")
    for origin in origins:
        for name, entry in getattr(declared, origin).items():
            if name in facts:
                raise document.fault((origin, name), f"{name} is declared twice.")
            if (entry.type == "choice") != bool(entry.values):
                raise document.fault((origin, name), f"{name}: a choice, and nothing else, lists its values.")
            if (origin == "counted") != (entry.count is not None):
                raise document.fault((origin, name), f"{name}: a counted fact, and no other, has a count.")
            fact = Fact(name, origin, **dict(entry))
            facts[name] = replace(fact, whole=True, signed=True) if fact.count else fact
    if "on" not in facts or facts["on"].type != "date":
        raise document.fault(("looked_up",), "looked_up must declare 'on', the date that a decision is for.")
    for name, fact in facts.items():
        for end in (fact.count.since, fact.count.until) if fact.count else ():
            if end not in facts or facts[end].type != "date":
                raise document.fault(("counted", name), f"'{end}' is not a date fact.{suggestion(end, facts)}")
        for side in fact.same or ():
            if side not in facts or facts[side].ordered:
                raise document.fault((fact.origin, name), f"'{side}' cannot be compared.{suggestion(side, facts)}")
    return facts
