"""A policy's rows, and the code that they give to an MPAN."""

import json
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from allocator.allocation.policy.conditions import Condition, as_text, from_text, samples
from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack
from allocator.engine.vocabulary import Value, Vocabulary
from allocator.reference.catalogue import TariffId

# A policy travels as a file of the rule pack, and so is recorded, exported and replayed with it.
POLICY_FILE = "llfc-policy.json"


@dataclass(frozen=True, eq=False)
class PolicyRow:
    number: int
    distributor: str
    tariff: TariffId
    llfc: str
    conditions: Mapping[str, Condition]

    def is_exception_to(self, other: "PolicyRow") -> bool:
        """Whether it takes some of the MPANs that the other takes, and no others."""
        own = self.conditions
        inside = all(
            name in own and own[name].shared_with(wide) == own[name] for name, wide in other.conditions.items()
        )
        return inside and own != other.conditions

    def meets(self, other: "PolicyRow") -> bool:
        own = self.conditions
        return all(own[name].shared_with(each) for name, each in other.conditions.items() if name in own)

    def clashes_with(self, other: "PolicyRow") -> bool:
        """Some MPAN would get both codes, and neither row is an exception to the other."""
        ranked = self.is_exception_to(other) or other.is_exception_to(self)
        return self.llfc != other.llfc and self.meets(other) and not ranked


class Choice(NamedTuple):
    """What a tariff's rows make of an MPAN, whatever its blanks may turn out to be."""

    rows: tuple[PolicyRow, ...]
    # It may be that no row applies.
    gap: bool
    # A blank fact on which the code depends.
    question: str | None = None

    @property
    def codes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(row.llfc for row in self.rows))


@dataclass(frozen=True, eq=False)
class Policy:
    name: str
    rows: tuple[PolicyRow, ...]
    vocabulary: Vocabulary

    @classmethod
    def of_pack(cls, pack: Pack) -> "Policy | None":
        if POLICY_FILE not in pack.files.contents:
            return None
        held, vocabulary = json.loads(pack.files.contents[POLICY_FILE]), pack.job().vocabulary
        rows = []
        for number, distributor, kind, band, llfc, cells in held["rows"]:
            conditions = {name: from_text(vocabulary[name], cell) for name, cell in cells.items()}
            rows.append(PolicyRow(number, distributor, TariffId(kind, band), llfc, conditions))
        return cls(held["name"], tuple(rows), vocabulary)

    def in_pack(self, pack: Pack) -> Pack:
        """The same rules, already loaded, with this policy among their files."""
        rows = []
        for row in self.rows:
            cells = {name: as_text(condition) for name, condition in row.conditions.items()}
            rows.append([row.number, row.distributor, row.tariff.kind, row.tariff.band, row.llfc, cells])
        held = json.dumps({"format": 1, "name": self.name, "rows": rows}).encode()
        carrying = copy(pack)
        carrying.files = PackFiles(dict(sorted({**pack.files.contents, POLICY_FILE: held}.items())))
        return carrying

    @cached_property
    def facts(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for row in self.rows for name in row.conditions))

    @cached_property
    def by_tariff(self) -> dict[tuple[str, TariffId], list[PolicyRow]]:
        found: dict[tuple[str, TariffId], list[PolicyRow]] = {}
        for row in self.rows:
            found.setdefault((row.distributor, row.tariff), []).append(row)
        return found

    def overlaps(self) -> Iterator[tuple[PolicyRow, PolicyRow]]:
        pairs = (pair for rows in self.by_tariff.values() for pair in combinations(rows, 2))
        return ((one, other) for one, other in pairs if one.clashes_with(other))

    def choose(self, distributor: str, tariff: TariffId, known: Mapping[str, Value]) -> Choice:
        settled = {name for name in self.facts if name in known or self.vocabulary[name].blank == "none"}
        rows = [
            row
            for row in self.by_tariff.get((distributor, tariff), ())
            if all(each.holds(known.get(name)) for name, each in row.conditions.items() if name in settled)
        ]
        return self._over_blanks(tuple(rows), tuple(name for name in self.facts if name not in settled), {})

    def split(self, rows: Sequence[PolicyRow], name: str) -> dict[tuple[PolicyRow, ...], list[Value]]:
        """The rows that are left by each value of a fact, with the values that leave them."""
        parts: dict[tuple[PolicyRow, ...], list[Value]] = {}
        for value in samples(self.vocabulary[name], [row.conditions[name] for row in rows if name in row.conditions]):
            left = tuple(row for row in rows if name not in row.conditions or row.conditions[name].holds(value))
            parts.setdefault(left, []).append(value)
        return parts

    def _over_blanks(self, rows: tuple[PolicyRow, ...], blanks: tuple[str, ...], seen: dict[object, Choice]) -> Choice:
        blanks = tuple(name for name in blanks if any(name in row.conditions for row in rows))
        if not blanks:
            winners = (row for row in rows if not any(other.is_exception_to(row) for other in rows))
            return Choice(tuple(winners), not rows)
        if (rows, blanks) not in seen:
            parts = [self._over_blanks(left, blanks[1:], seen) for left in self.split(rows, blanks[0])]
            matters = len({(frozenset(part.codes), part.gap, part.question) for part in parts}) > 1
            possible = tuple(row for row in rows if any(row in part.rows for part in parts))
            question = blanks[0] if matters else parts[0].question
            seen[rows, blanks] = Choice(possible, any(part.gap for part in parts), question)
        return seen[rows, blanks]
