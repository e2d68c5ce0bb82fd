"""Sets of regions, and exact arithmetic on them.

Conditions are finite sets and thresholds, so one value can stand for each stretch of a fact that no condition
divides. A region is one such value for every fact; a box is a product of sets of them.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from datetime import date
from functools import cache
from math import prod
from typing import Any

from allocator.engine.conditions import Test, lacking, samples
from allocator.engine.model import Decision, Rule
from allocator.engine.program import Program

# A fact that is not named may have any value. None is a blank.
Box = Mapping[str, frozenset[Any]]

# Subtracting boxes is exponential at worst. Past this many pieces the decision is reported, never passed.
MAX_PIECES = 200_000


class TooManyPieces(Exception):
    pass


def meet(one: Box, other: Box) -> Box | None:
    """The regions that are in both, or None."""
    both = dict(one)
    for name, values in other.items():
        both[name] = both[name] & values if name in both else values
        if not both[name]:
            return None
    return both


def touches(box: Box, other: Box) -> bool:
    """`box` names every fact that `other` does."""
    return not any(values.isdisjoint(box[name]) for name, values in other.items())


def without(box: Box | None, covers: Sequence[Box]) -> Iterator[Box]:
    """Disjoint boxes that hold exactly the regions of `box` that are in no cover."""
    waiting = [(box, covers)] if box is not None else []
    for _ in range(MAX_PIECES):
        if not waiting:
            return
        piece, near = waiting.pop()
        near = [cover for cover in near if touches(piece, cover)]
        if not near:
            yield piece
            continue
        cuts = min(([(n, values) for n, values in cover.items() if not piece[n] <= values] for cover in near), key=len)
        if cuts:
            name, values = cuts[0]
            waiting += [({**piece, name: piece[name] & values}, near), ({**piece, name: piece[name] - values}, near)]
    raise TooManyPieces


def widened(box: Box, whole: Box, covers: Sequence[Box]) -> Box:
    """`box` grown within `whole`, fact by fact, as far as it can go without touching a cover."""
    for name, values in whole.items():
        near = [cover for cover in covers if touches({**box, name: values}, cover)]
        if all(name in cover for cover in near):
            box = {**box, name: values.difference(*(cover[name] for cover in near))}
    return box


def narrowed(box: Box, whole: Box) -> Box:
    """Only the facts that matter."""
    return {name: values for name, values in box.items() if values != whole.get(name)}


class Space:
    """A job's regions on one day."""

    def __init__(self, program: Program, on: date, stated: Iterable[tuple[str, Any]] = ()) -> None:
        """`stated` values, those of the statements' options, each stand for themselves."""
        self.program, self.on = program, on
        self.vocabulary = program.job.vocabulary
        self._tests = {name: list(dict.fromkeys(program.job.tests_of(name))) for name in self.vocabulary}
        self.values: dict[str, list[Any]] = {
            name: [on] if name == "on" else samples(fact, self._tests[name], on)
            for name, fact in self.vocabulary.items()
        }
        for name, value in stated:
            if value is not None and value not in self.values[name]:
                self.values[name] = sorted([*self.values[name], value])
        self._passing_values = cache(self._values_that_pass)
        self._rule_box: Callable[[Rule], Box] = cache(lambda rule: self.box(rule.tests))
        self._shape = cache(self._shape_of)
        self._extent = cache(self._extent_of)

    def box(self, tests: Iterable[Test]) -> Box:
        return {test.fact: self._passing_values(test) for test in tests}

    def whole(self, decision: Decision, limits: Box) -> Box:
        """Every region of the facts that a decision tests, within the limits.

        A blank that means "not known" is no region of its own: the engine tries every value in its place.
        """
        return {name: self._extent(decision, name, limits.get(name)) for name in decision.tests}

    def _extent_of(self, decision: Decision, name: str, limit: frozenset[Any] | None) -> frozenset[Any]:
        values = frozenset(self.values[name])
        possible = limit if limit is not None else values if name == "on" else values | {None}
        return (possible - {None} or values) if decision.blank_is_unknown(name, self.vocabulary) else possible

    def problem(self, decision: Decision, whole: Box) -> Hashable:
        """Equal for any days and statements that pose this decision alike, so that it need be worked out only once."""
        return self._shape(decision), *whole.values()

    def _shape_of(self, decision: Decision) -> Hashable:
        tests = [test for own in decision.tests.values() for test in own]
        return tuple(lacking(tests, self.on)), tuple(map(self._passing_values, tests))

    def wins(self, decision: Decision, rules: Sequence[Rule], within: Box | None) -> Iterator[Box]:
        """Where all these rules apply and nothing overrides any of them."""
        for rule in rules:
            within = None if within is None else meet(within, self._rule_box(rule))
        if within is None:
            return iter(())
        ids = {rule.id for rule in rules}
        return without(within, [self._rule_box(other) for other in decision.rules if ids & decision.beats[other.id]])

    def count(self, decision: Decision, whole: Box, fixed: Box) -> int:
        """How many combinations the decision's conditions tell apart, blanks included."""
        return prod(
            len({tuple(value in self._passing_values(test) for test in tests) for value in whole[name]})
            + (name not in fixed and name != "on" and decision.blank_is_unknown(name, self.vocabulary))
            for name, tests in decision.tests.items()
        )

    def region(self, name: str, value: object) -> Hashable:
        """Equal for any two values of a fact that nothing can tell apart."""
        if value is None or self.vocabulary[name].type in ("choice", "flag"):
            return value
        return tuple(test.passes(value, self.on) for test in self._tests[name])

    def alike(self, name: str, values: Iterable[Any], among: Iterable[Any]) -> frozenset[Any]:
        """Those of `among` that lie in the same regions of a fact as these values."""
        regions = {self.region(name, value) for value in values}
        return frozenset(value for value in among if self.region(name, value) in regions)

    def _values_that_pass(self, test: Test) -> frozenset[Any]:
        return frozenset(value for value in (*self.values[test.fact], None) if test.passes(value, self.on))
