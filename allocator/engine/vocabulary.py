"""The facts that rules may speak of: each one's type, values and meaning."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache
from itertools import product
from typing import Literal, get_args

from allocator.core.errors import suggestion
from allocator.core.facts import Origin
from allocator.engine.documents import Document, Strict

Value = str | bool | float | date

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


@dataclass(frozen=True, eq=False)
class _Declared:
    """A fact as it is written in facts.yaml."""

    type: Literal["choice", "flag", "number", "date", "text"]
    means: str
    # What a person reads in place of the name, and of each value.
    label: str = ""
    labels: dict[str, str] = field(default_factory=dict)
    # Or, as file#key, a mapping from each value to an entry whose `name` is its label.
    labels_from: str = ""
    values: tuple[str, ...] = ()
    unit: str = ""
    # "unknown": the fact has a value that we were not told. "none": there is no such thing.
    blank: Literal["unknown", "none"] = "unknown"
    whole: bool = False
    # A number that can be below zero. Counts always can.
    signed: bool = False
    format: str = ""
    headers: tuple[str, ...] = ()
    spellings: dict[str, tuple[str, ...]] = field(default_factory=dict)
    count: Count | None = None
    # A flag that says whether two other facts are equal.
    same: tuple[str, str] | None = None


class _FactsFile(Strict):
    format: Literal["1"]
    input: dict[str, _Declared] = {}
    looked_up: dict[str, _Declared] = {}
    counted: dict[str, _Declared] = {}
    decided: dict[str, _Declared] = {}


@dataclass(frozen=True, eq=False, kw_only=True)
class Fact(_Declared):
    name: str
    origin: Origin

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

    def in_words(self, value: object) -> str:
        """A value as a person reads it."""
        if isinstance(value, date):
            return f"{value.day} {value:%B %Y}"
        if isinstance(value, float):
            return f"{value:,.15g} {self.unit}".strip()
        return self.labels.get(show(value), show(value))


Vocabulary = Mapping[str, Fact]


def finite(text: str) -> float:
    number = float(text)
    if not math.isfinite(number) or abs(number) > 1e15:
        raise ValueError(text)
    return number


def iso_day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ValueError(f"'{text}' is not a date such as 2026-04-01.") from None


def show(value: object) -> str:
    """A value as the rule files and the explanations write it."""
    if value is None:
        return "blank"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.15g}"
    return str(value)


def read_vocabulary(
    document: Document, further: Sequence[Document] = (), open_document: Callable[[str], Document] | None = None
) -> dict[str, Fact]:
    """`further` documents add to the first. Without `open_document`, labels that are kept elsewhere are left out."""
    facts: dict[str, Fact] = {}
    homes: dict[str, Document] = {}
    files = [(each, each.validate(_FactsFile)) for each in (document, *further)]
    kept_elsewhere = cache(lambda place: _names_in(place, open_document) if place and open_document else {})
    for origin, (home, declared) in product(get_args(Origin), files):
        for name, entry in getattr(declared, origin).items():
            if name in facts:
                raise home.fault((origin, name), f"{name} is declared twice.")
            if (entry.type == "choice") != bool(entry.values):
                raise home.fault((origin, name), f"{name}: a choice, and nothing else, lists its values.")
            if (origin == "counted") != (entry.count is not None):
                raise home.fault((origin, name), f"{name}: a counted fact, and no other, has a count.")
            words = {"label": entry.label or name, "labels": kept_elsewhere(entry.labels_from) | entry.labels}
            fact = Fact(name=name, origin=origin, **vars(entry) | words)
            facts[name], homes[name] = replace(fact, whole=True, signed=True) if fact.count else fact, home
    if "on" not in facts or facts["on"].type != "date":
        raise document.fault(("looked_up",), "looked_up must declare 'on', the date that a decision is for.")
    for name, fact in facts.items():
        for end in (fact.count.since, fact.count.until) if fact.count else ():
            if end not in facts or facts[end].type != "date":
                raise homes[name].fault(("counted", name), f"'{end}' is not a date fact.{suggestion(end, facts)}")
        for side in fact.same or ():
            if side not in facts or facts[side].ordered:
                raise homes[name].fault((fact.origin, name), f"'{side}' cannot be compared.{suggestion(side, facts)}")
    return facts


def _names_in(place: str, open_document: Callable[[str], Document]) -> dict[str, str]:
    name, _, key = place.partition("#")
    document = open_document(name)
    try:
        return {value: str(entry["name"]) for value, entry in document.data[key].items()}
    except (LookupError, TypeError, AttributeError):
        raise document.fault((key,), f"labels are taken from '{key}', so each of its entries needs a name.") from None
