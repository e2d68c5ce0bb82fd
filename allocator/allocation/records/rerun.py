"""The line between what an allocator looks up and what its rules make of that. A record keeps the first."""

from copy import copy
from functools import lru_cache

from allocator.allocation.allocator import Allocator
from allocator.allocation.costs import MOVES


@lru_cache(maxsize=8)
def _written_by_look_ups(allocator: Allocator) -> frozenset[str]:
    return frozenset(name for step in allocator.look_ups for name in step.writes)


@lru_cache(maxsize=8)
def looked_up_names(allocator: Allocator) -> tuple[str, ...]:
    """Every fact that a look-up supplies and a rule can see."""
    return tuple(name for name in allocator.vocabulary if name in _written_by_look_ups(allocator))


@lru_cache(maxsize=8)
def rules_only(allocator: Allocator) -> Allocator:
    """Looks nothing up and prices nothing: each row must bring its looked-up facts."""
    bare = copy(allocator)
    bare.program = allocator.program.without(_written_by_look_ups(allocator))
    return bare


@lru_cache(maxsize=8)
def unpriced(allocator: Allocator) -> Allocator:
    """Does not work out a year's cost of each move, which is slow, and which no rule reads."""
    lean = copy(allocator)
    lean.program = allocator.program.without(MOVES)
    return lean
