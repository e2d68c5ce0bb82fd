"""Finds the fewest facts that separate the codes which one tariff's MPANs have."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from allocator.engine.vocabulary import Value

# What a row of the policy costs, in MPANs that break the pattern. Being under 1, it lets a small register be learned.
_ROW_COST = 0.75
# Every set of facts up to this size is tried. Further facts are added one at a time.
_SETS_UP_TO = 3
# A code is the rule for its cell if at least this share of the cell's MPANs have it.
_MAJORITY = 2 / 3


class Alike(NamedTuple):
    """MPANs with the same code and facts."""

    llfc: str
    facts: Mapping[str, Value]
    mpans: int


class Cell(NamedTuple):
    """MPANs that agree on the separating facts. A blank fact is absent."""

    facts: Mapping[str, Value]
    codes: Counter[str]

    @property
    def usual(self) -> str | None:
        ((code, count),) = self.codes.most_common(1)
        return code if count >= _MAJORITY * self.codes.total() else None


def separate(groups: Sequence[Alike], facts: Sequence[str]) -> list[Cell]:
    """The largest cell first. Of two sets of facts that do equally well, the one earlier in `facts` is taken."""
    varying = [name for name in facts if len({group.facts.get(name) for group in groups}) > 1]

    def cost(names: Sequence[str]) -> float:
        return sum(_ROW_COST + codes.total() - max(codes.values()) for codes in _counts(groups, names).values())

    floor = _ROW_COST * len({group.llfc for group in groups})
    best: tuple[str, ...] = ()
    for size in range(1, len(varying) + 1):
        if cost(best) <= floor or (size > _SETS_UP_TO and len(best) < size - 1):
            break
        wider = combinations(varying, size) if size <= _SETS_UP_TO else ((*best, name) for name in varying)
        best = min((best, *wider), key=cost)
    cells = [
        Cell({name: value for name, value in zip(best, values, strict=True) if value is not None}, codes)
        for values, codes in _counts(groups, best).items()
    ]
    return sorted(cells, key=lambda cell: (-cell.codes.total(), str(cell.facts)))


def _counts(groups: Sequence[Alike], names: Sequence[str]) -> dict[tuple[Value | None, ...], Counter[str]]:
    counts: dict[tuple[Value | None, ...], Counter[str]] = defaultdict(Counter)
    for group in groups:
        counts[tuple(map(group.facts.get, names))][group.llfc] += group.mpans
    return counts
