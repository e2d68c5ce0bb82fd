"""The contract between the code and a rule pack: every fact that the code reads or supplies by name.

Each module of this package declares the facts of one subject, and `declarations` finds them all, so a new subject
needs only a new module. mypy checks the code against these declarations, and `duos rules lint` checks a pack.
"""

import pkgutil
from dataclasses import dataclass, replace
from datetime import date
from importlib import import_module
from typing import Generic, Literal, TypeVar, cast

T_co = TypeVar("T_co", covariant=True)
# The section of facts.yaml. The code supplies an input or a looked-up fact, and only reads a decided one.
Origin = Literal["input", "looked_up", "counted", "decided"]


class FactName(str, Generic[T_co]):
    """A fact's name and, for mypy, the type of its value. At run time the names are plain strings."""


@dataclass(frozen=True)
class Declaration:
    name: str
    type: str
    origin: Origin | None
    # The values of a choice that the code tests for or supplies.
    values: tuple[str, ...] = ()
    # Added since the first release, so the code must work with a pack that lacks it.
    optional: bool = False
    # Its name in the first release's pack, under which it is still supplied.
    formerly: str = ""
    job: str = ""


_DECLARED: list[Declaration] = []


class Declares:
    """A group of one job's facts. Each has the group's `origin` unless it gives its own."""

    def __init_subclass__(cls, job: str, origin: Origin) -> None:
        for constant, fact in list(vars(cls).items()):
            if isinstance(fact, Declaration):
                _DECLARED.append(replace(fact, job=job, origin=fact.origin or origin))
                setattr(cls, constant, fact.name)


@dataclass(frozen=True)
class _OfType(Generic[T_co]):
    type: str

    def __call__(
        self, name: str, *values: str, origin: Origin | None = None, optional: bool = False, formerly: str = ""
    ) -> FactName[T_co]:
        return cast("FactName[T_co]", Declaration(name, self.type, origin, values, optional, formerly))


text, choice = _OfType[str]("text"), _OfType[str]("choice")
flag, number, day = _OfType[bool]("flag"), _OfType[float]("number"), _OfType[date]("date")


def declarations(job: str) -> dict[str, Declaration]:
    for module in pkgutil.iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")
    return {fact.name: fact for fact in _DECLARED if fact.job == job}
