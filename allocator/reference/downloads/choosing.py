"""Which of a source's files are wanted."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from allocator.reference.downloads.model import Offered
from allocator.reference.downloads.sources import Layout
from allocator.reference.mdd.tables import USED

_USED_TABLES = {name.lower() for name in USED}


@dataclass(frozen=True)
class Choice:
    # In the order of import, so that a revision comes after what it revises.
    workbooks: list[Offered]
    # The tables of the latest release that the product uses.
    mdd: list[Offered]
    residual: list[Offered]
    # Each distributor and year for which the source has a file, wanted or not.
    years: dict[str, set[int]]


def choose(offered: Iterable[Offered], layout: Layout, distributors: Collection[str], years: Collection[int]) -> Choice:
    """No distributors, or no years, means all."""
    choice = Choice([], [], [], {})
    releases: dict[int, dict[str, Offered]] = {}
    for file in sorted(offered, key=lambda file: (bool(layout.revised.search(file.name)), file.path)):
        if found := layout.workbook.fullmatch(file.path):
            distributor, year = found["distributor"], int(found["year"])
            choice.years.setdefault(distributor, set()).add(year)
            if (not distributors or distributor in distributors) and (not years or year in years):
                choice.workbooks.append(file)
        elif (found := layout.mdd.fullmatch(file.path)) and found["table"].lower() in _USED_TABLES:
            releases.setdefault(int(found["version"]), {})[found["table"].lower()] = file
        elif layout.residual.fullmatch(file.path):
            choice.residual.append(file)
    choice.mdd.extend(releases[max(releases)].values() if releases else ())
    return choice
