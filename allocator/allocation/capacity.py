"""The capacity that is charged, where it is not the agreed capacity. A bill and a year's pounds both ask here."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from allocator.core.facts.costs import CostFact
from allocator.core.money import EXACT, exact

# Each figure of a row, the decision that makes it count, and which way.
ADJUSTMENTS = (
    (CostFact.INTERRUPTIBLE_KVA, CostFact.INTERRUPTIBLE_COUNTS, -1),
    (CostFact.STANDBY_KVA, CostFact.STANDBY_COUNTS, 1),
)


def adjustments(decided: Mapping[str, Any], row: Mapping[str, Any]) -> tuple[Decimal, ...]:
    """In kVA: negative for interruptible capacity, and positive for standby."""
    given = [(row.get(figure), sign) for figure, counts, sign in ADJUSTMENTS if decided.get(counts) is True]
    return tuple([kva * sign for figure, sign in given if (kva := exact(figure))]) if given else ()


def charged_capacity(agreed: Decimal | None, changes: tuple[Decimal, ...], exempt: Decimal | None) -> Decimal | None:
    """None too where more is interruptible than is agreed."""
    for change in changes:
        if agreed is None or (agreed := EXACT.add(agreed, change)) < 0:
            return None
    return agreed if agreed is None or exempt is None else max(EXACT.subtract(agreed, exempt), Decimal(0))
