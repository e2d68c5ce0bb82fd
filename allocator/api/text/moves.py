"""The MPANs that move between two packs or two days."""

from collections.abc import Iterator
from typing import Any

from allocator.allocation.yearly import INCLUDES
from allocator.api.text import TextLine
from allocator.core.money import gbp
from allocator.core.words import counted
from allocator.pack_tools.impact import Impact

_MPANS_SHOWN = 10
_COMPARED = ("tariff", "band", "llfc", "findings")
_CHANGE = "yearly_change_gbp"


def headline(group: dict[str, Any]) -> str:
    money = "not priced" if group[_CHANGE] is None else f"{gbp(group[_CHANGE], signed=True)} a year"
    part = f" for the {group['priced']:,} priced" * (group["priced"] not in (0, group["mpans"]))
    return f"{group['rule']}, as {group['because']}: {counted(group['mpans'], 'MPAN')}, {money}{part}"


def move_lines(found: Impact) -> Iterator[TextLine]:
    start = 0
    for group in found.groups.iter_rows(named=True):
        yield TextLine(headline(group), 0, "bold")
        for move in found.moves.slice(start, min(group["mpans"], _MPANS_SHOWN)).iter_rows(named=True):
            pairs = ((move[f"{name}_before"], move[f"{name}_after"], name) for name in _COMPARED)
            change = next((f"{name} {a or 'none'} -> {b or 'none'}" for a, b, name in pairs if a != b), move["changed"])
            money = "" if move[_CHANGE] is None else f"  {gbp(move[_CHANGE], signed=True)}"
            yield TextLine(f"{move['mpan']}  {change.removeprefix('tariff ')}{money}", 2)
        if group["mpans"] > _MPANS_SHOWN:
            yield TextLine(f"and {group['mpans'] - _MPANS_SHOWN:,} more; --out lists them all", 2)
        start += group["mpans"]


def closing_line(found: Impact) -> str:
    money = found.moves[_CHANGE].drop_nulls()
    change = f" Change for the {len(money):,} priced: {gbp(money.sum(), signed=True)} a year ({INCLUDES})."
    moved = f"MPANs that move: {found.moves.height:,} of {found.compared:,}."
    return f"{moved}{change if len(money) else ''} Nothing was recorded."
