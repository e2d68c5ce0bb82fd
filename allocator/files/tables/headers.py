"""Headers as people write them, matched to our column names."""

import re
import unicodedata
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from allocator.core.cells import quoted, unit_power
from allocator.core.errors import InputError

Columns = Mapping[str, Sequence[str]]
Cells = Sequence[str | None]
# Whether an unread header needs no remark, given the squashed headers that are read.
Expected = Callable[[str, Mapping[str, str]], bool]

UNIT = r"[kmg](?:varh|va|wh|w)"
_NOTE = r"y(?:es)? ?/ ?no?|true ?/ ?false|[dmy]{2,4}[-/.][dmy]{2,3}[-/.][dmy]{2,4}|optional|required"
_WITH_UNIT = re.compile(rf"(.+?)[\s_(\[,/]+(?:in )?({UNIT})(?: ?/ ?(?:year|yr)| pa)?[)\]]?", re.IGNORECASE | re.DOTALL)
_WITH_NOTE = re.compile(rf"(.+?)[(\[](?:{_NOTE})[)\]]", re.IGNORECASE | re.DOTALL)
_LONGEST_HEADER = 100


def squash(header: str) -> str:
    """A header without its case, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", header[:_LONGEST_HEADER]).casefold()))


def column_power(name: str, header: str, unit: str | None, where: str) -> int:
    """The power of ten from the unit that a header names to the one that our name for the column ends with."""
    ours = name.rpartition("_")[2]
    power = unit_power(unit, ours) if unit and re.fullmatch(UNIT, ours) else 0
    if power is None:
        raise InputError(
            f"{where}: the column {quoted(header)} is in {unit}, which cannot be turned into {name}. "
            f"Correct it, or leave it out with --column {name}="
        )
    return power


@dataclass
class Matched:
    """Where each column is in a header row."""

    positions: dict[str, int] = field(default_factory=dict)
    # The unit that a header names, as typed.
    units: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    # Of those, the ones that say that a column was not read, by its header.
    unread: dict[str, str] = field(default_factory=dict)


class Matcher:
    def __init__(
        self, columns: Columns, mapping: Mapping[str, str] | None = None, expected: Expected | None = None
    ) -> None:
        self._expected = expected
        self._names = {squash(name): name for name in columns}
        self._known = {squash(other): name for name, others in columns.items() for other in others} | self._names
        self._mapping = {name: header for name, header in (mapping or {}).items() if name in columns}
        self._mapped = {squash(header) or header: name for name, header in self._mapping.items() if header}

    def name_of(self, header: str | None) -> tuple[str, int] | None:
        """The column that a header stands for, and how firmly: 0 if mapped, 1 by its own name, 2 by another."""
        text = (header or "").strip()[:_LONGEST_HEADER]
        key = squash(text)
        if (key or text) in self._mapped:
            return self._mapped[key or text], 0
        stems = [found[1] for form in (_WITH_UNIT, _WITH_NOTE) if (found := form.fullmatch(text))]
        for stem in (key, *map(squash, stems)):
            if stem in self._known and self._mapping.get(self._known[stem]) != "":
                return self._known[stem], 1 if stem in self._names else 2
        return None

    def names_in(self, row: Cells) -> set[str]:
        return {found[0] for found in map(self.name_of, row) if found}

    def spellings(self, names: Collection[str]) -> list[str]:
        """The squashed headers that stand for any of these columns."""
        return [key for key, name in (self._known | self._mapped).items() if name in names]

    def expects(self, header: str) -> bool:
        return bool(self._expected and self._expected(header, self._known))

    def score(self, row: Cells) -> tuple[int, int]:
        """How much a row looks like the header: the columns that it names, then the cells that it fills."""
        named = self.names_in(row)
        return len(named), sum(bool(cell and cell.strip()) for cell in row) if named else 0

    def match(self, row: Cells, where: str) -> Matched:
        claims: dict[str, list[tuple[int, int]]] = {}
        for position, found in enumerate(map(self.name_of, row)):
            if found:
                claims.setdefault(found[0], []).append((found[1], position))
        matched = Matched()
        for name, rivals in claims.items():
            (rank, position), *others = sorted(rivals)
            header = (row[position] or "").strip()
            for other_rank, other in others:
                both = f"{quoted(header)} and {quoted(row[other] or '')}"
                if other_rank == rank:
                    raise InputError(
                        f"{where}: columns {position + 1} and {other + 1}, {both}, both stand for {name}. "
                        f"Remove or rename one, or choose with --column {name}=HEADER."
                    )
                if rank:
                    matched.warnings.append(
                        f"{where}: {both} both stand for {name}. Only the first was read. "
                        f"To read the other, map it with --column {name}=HEADER."
                    )
            matched.positions[name] = position
            if unit := _WITH_UNIT.fullmatch(header[:_LONGEST_HEADER]):
                matched.units[name] = unit[2]
        for header_cell in row:
            if header_cell and not self.name_of(header_cell) and (name := self.resembles(header_cell, claims)):
                matched.warnings.append(
                    f"{where}: the column {quoted(header_cell)} was not read. If it is {name}, "
                    f"rename it or map it with --column {name}=HEADER."
                )
                matched.unread[header_cell.strip()] = matched.warnings[-1]
        return matched

    def resembles(self, header: str, taken: Mapping[str, object]) -> str:
        """The column, not yet taken, that the header may be a misspelling of. Empty if there is none."""
        if self.expects(header):
            return ""
        free = {key: name for key, name in self._known.items() if name not in taken and self._mapping.get(name) != ""}
        key = squash(header)
        shuffled = [known for known in free if len(key) > 3 and sorted(known) == sorted(key)]
        close = shuffled or get_close_matches(key, free, n=1, cutoff=0.75 if len(key) == 4 else 0.8)
        return free[close[0]] if close else ""
