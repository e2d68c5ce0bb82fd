"""What the correct tariff costs in a year, and what its pounds leave out."""

from decimal import Decimal

from allocator.allocation.explanation.model import Pricing
from allocator.allocation.result import Allocation
from allocator.allocation.yearly import capacity_fact, yearly_rates
from allocator.core.facts.allocation import Decided
from allocator.engine.vocabulary import Vocabulary

_NOT_BY_THE_UNIT = ("fixed", "capacity", "exceeded", "reactive")


def priced(allocation: Allocation, vocabulary: Vocabulary) -> tuple[Decimal | None, Pricing]:
    standing, on_default = allocation.known(Decided.DIFFERENCE_IS), allocation.known(Decided.ON_DEFAULT) is True
    if standing == "nil":
        return Decimal("0.00"), Pricing()
    capacity = vocabulary[capacity_fact(allocation.known(Decided.SUPPLY_DIRECTION))]
    rates, yearly = yearly_rates(allocation.correct, allocation.on), allocation.yearly_cost
    lacking = None if yearly is not None else f"the {capacity.label}" if rates else "rates for this tariff and year"
    return yearly, Pricing(_other_unit_rates(allocation, on_default), on_default, standing == "doubtful", lacking)


def _other_unit_rates(allocation: Allocation, on_default: bool) -> bool:
    paid = allocation.charged if on_default else allocation.registered
    if not (paid and allocation.correct):
        return False
    old, new = (
        {name: rate.pence for name, rate in row.rates.items() if rate.pence and name not in _NOT_BY_THE_UNIT}
        for row in (paid, allocation.correct)
    )
    return old != new
