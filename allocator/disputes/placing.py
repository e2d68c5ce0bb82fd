"""A portfolio's row holds the LLFC that is billed beside the facts that refute it. A case needs the two apart."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from allocator.allocation.result import Allocation
from allocator.core.cells import as_text
from allocator.core.facts.allocation import Input, LookedUp
from allocator.disputes.kept_rows import Cells
from allocator.engine.vocabulary import Value

_IMPLIED: dict[str, str] = {
    Input.DIRECTION: LookedUp.IMPLIED_DIRECTION,
    Input.VOLTAGE: LookedUp.IMPLIED_VOLTAGE,
    Input.SUBSTATION: LookedUp.IMPLIED_SUBSTATION,
    Input.DOMESTIC: LookedUp.IMPLIED_DOMESTIC,
    "related": LookedUp.IMPLIED_RELATED,
}
# The facts on which these grounds rest. An LLFC says nothing of them.
_EVIDENCE = {
    "band": (Input.BAND_BASIS_KVA, Input.BAND_BASIS_KWH),
    "non_final_demand": (Input.NFD_RECEIVED, "nfd_ended"),
    "backup": (Input.BACKUP_RECEIVED, "backup_ended"),
}
# These give a voltage or a kind of premises too, and the LLFC's own would conflict with them.
_SAY_THE_SAME: dict[str, tuple[str, ...]] = {
    Input.VOLTAGE: ("connection_type",),
    Input.DOMESTIC: (Input.PROFILE_CLASS, Input.MEASUREMENT_CLASS),
}


class Placed(NamedTuple):
    rows: list[Cells]
    correction: dict[str, Any]


def billed_as(allocation: Allocation) -> dict[str, Value]:
    """The facts that its registered LLFC stands for."""
    return {name: value for name, fact in _IMPLIED.items() if (value := allocation.known(fact)) is not None}


def placed(rows: Sequence[Cells], found: Allocation, fields: Mapping[str, Any]) -> Placed:
    """The same case, with the facts that refute the LLFC of `found` moved from its MPAN's rows to its correction.

    A correction holds for every row, so a fact that changed over time stays where it is.
    """
    rows, correction = [dict(row) for row in rows], dict(fields.get("correction") or {})
    own = [row for row in rows if fields["mpan"] in (row.get(Input.MPAN), row.get(Input.MSID))]
    billed = {name: value for name, value in billed_as(found).items() if found.row.facts.get(name, value) != value}
    for name in (*billed, *_EVIDENCE.get(fields["ground"], ())) if fields["ground"] else ():
        if name in correction or len(held := {row.get(name) for row in own}) > 1 or None in held:
            continue
        correction[name] = held.pop()
        for row in own:
            if name in billed and row.get(Input.LLFC) != found.row.facts.get(Input.LLFC):
                continue
            del row[name]
            if name in billed and row.keys().isdisjoint(_SAY_THE_SAME.get(name, ())):
                row[name] = as_text(billed[name]) or ""
    return Placed(rows, correction)
