"""Which rules match, given which tests passed: asked of durable-rules, or of a built-in matcher where it is absent."""

import os
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from allocator.core.errors import DuosError, InputError
from allocator.engine import durable

DURABLE, BUILT_IN = "durable-rules", "built-in"


class Matcher(Protocol):
    """Rules that are each a set of numbered tests, all of which must pass."""

    def matches(self, passed: int) -> list[int]:
        """The position of every rule that matches, in order, given a bit for each test that passed."""


class BuiltInRuleset:
    def __init__(self, rules: Sequence[Sequence[int]]) -> None:
        self._needed = [sum(1 << test for test in set(tests)) for tests in rules]

    def matches(self, passed: int) -> list[int]:
        return [position for position, needed in enumerate(self._needed) if passed & needed == needed]


class Engine(NamedTuple):
    name: str
    ruleset: Callable[[Sequence[Sequence[int]]], Matcher]
    # Why it is not durable-rules.
    because: str | None = None


def engine() -> Engine:
    """The one that DUOS_ENGINE names, else durable-rules if it loads."""
    wanted = os.environ.get("DUOS_ENGINE", "").strip()
    if wanted not in ("", DURABLE, BUILT_IN):
        raise InputError(f"DUOS_ENGINE is '{wanted}'. Set it to {DURABLE} or {BUILT_IN}, or leave it unset.")
    if wanted == BUILT_IN:
        return Engine(BUILT_IN, BuiltInRuleset, "DUOS_ENGINE asks for it")
    fault = durable.fault()
    if fault is None:
        return Engine(DURABLE, durable.Ruleset)
    if wanted:
        raise DuosError(f"DUOS_ENGINE asks for {DURABLE}, but {fault}. {durable.how_to_build()}")
    return Engine(BUILT_IN, BuiltInRuleset, fault)
