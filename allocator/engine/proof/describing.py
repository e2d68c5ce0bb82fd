"""Boxes of regions in words."""

from itertools import groupby
from typing import Any

from allocator.core.words import listed
from allocator.engine.conditions import OTHER_TEXT, edges
from allocator.engine.proof.regions import Box, Space
from allocator.engine.vocabulary import show
from allocator.engine.words import comparison


def describe(box: Box, space: Space) -> str:
    clauses = "; ".join(f"{name} is {_values(name, values, space)}" for name, values in box.items())
    return f"when {clauses}" if clauses else "whatever the facts"


def shown(value: object) -> str:
    return "(any)" if value == OTHER_TEXT else show(value)


def _values(name: str, chosen: frozenset[Any], space: Space) -> str:
    every = space.values[name]
    if chosen == frozenset(every):
        return "given"
    if space.vocabulary[name].ordered:
        runs = (list(run) for inside, run in groupby(every, chosen.__contains__) if inside)
        return listed([*(_stretch(name, run[0], run[-1], space) for run in runs), *["blank"] * (None in chosen)])
    others = [value for value in every if value not in chosen]
    if OTHER_TEXT in chosen or 2 * len(others) < len(chosen) - 2:
        return f"not {listed(map(show, others))}"
    return listed(show(value) for value in (*every, None) if value in chosen)


def _stretch(name: str, low: Any, high: Any, space: Space) -> str:
    fact, limits = space.vocabulary[name], edges(space.program.tests_of(name), space.on)
    if low == high and low in limits:
        return fact.show(low)
    ends = []
    if start := [limit for limit in limits if limit <= low]:
        ends.append(f"{comparison('at_least' if start[-1] == low else 'above', fact)} {fact.show(start[-1])}")
    if end := [limit for limit in limits if limit >= high]:
        ends.append(f"{comparison('at_most' if end[0] == high else 'below', fact)} {fact.show(end[0])}")
    return " and ".join(ends)
