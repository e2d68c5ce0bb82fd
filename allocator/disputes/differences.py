"""The difference between two bills for the same days. A charge counts only where both sides can be priced alike."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from allocator.core.money import NO_POUNDS
from allocator.core.words import counted
from allocator.disputes.model import Component, DisputedPeriod
from allocator.disputes.units import with_estimated_units
from allocator.pricing.billing.arithmetic import figure, unit
from allocator.pricing.billing.uncharged import CODES as UNCHARGED
from allocator.pricing.model import COMPONENTS, Bill, Line, Total, sum_of

STANDING = ("fixed", "capacity")
NO_CONSUMPTION = "Fixed and capacity charges only, since there is no consumption that can be used for these days."
SAME_RATES = "Fixed and capacity charges only. The other rates are the same on both tariffs, so they cancel out."
_UNUSABLE = "Fixed and capacity charges only, since the consumption cannot price both tariffs."
_MOST_REASONS = 2


class Billed(NamedTuple):
    total: Total
    lines: list[Line]
    # Why nothing is due for these days, if the supply has ended or is de-energised.
    uncharged: str | None = None


def billed(bill: Bill, mpan: str | None, first: date, last: date) -> Billed:
    """Some of a bill's days, for one MPAN or for all."""
    lines = [line for line in bill.lines if mpan in (None, line.mpan) and first <= line.span.first <= last]
    idle = (each for each in bill.problems if each.code in UNCHARGED and mpan in (None, each.mpan))
    reason = next((each.message for each in idle if each.first <= first and last <= each.last), None)
    return Billed(bill.total(mpan, first, last), lines, reason)


# Of the fixed and capacity charges alone, and with the consumption if there is any.
Bills = tuple[Billed, Billed | None]


def difference(
    first: date, last: date, registered: Bills, correct: Bills, annual_kwh: Decimal | None
) -> DisputedPeriod:
    standing = [registered[0], correct[0]]
    whole = [side for side in (registered[1], correct[1]) if side]
    if registered[0].uncharged and correct[0].uncharged:
        if doubts := [side for side in whole if side.total.status == "incomplete"]:
            return DisputedPeriod(first, last, "unpriced", _reasons(doubts))
        return replace(_priced(first, last, standing), reason=correct[0].uncharged)
    unbilled = [side for side in standing if side.total.pounds is None]
    # With a capacity known on one side only, even the sign of the difference could be wrong.
    lacking = [side for side in standing if any(line.amount is None for line in side.lines)]
    if unbilled or len(lacking) == 1:
        return DisputedPeriod(first, last, "unpriced", _reasons(unbilled or lacking))
    same_rates = _same_usage_rates(*standing)
    if whole and _comparable(*whole) and (not same_rates or all(side.total.status == "complete" for side in whole)):
        return _priced(first, last, whole)
    period = replace(_priced(first, last, standing), standing_only=True)
    if same_rates:
        return replace(period, reason=f"{SAME_RATES} {period.reason or ''}".strip())
    if annual_kwh is not None and (estimate := with_estimated_units(period, [x.lines for x in standing], annual_kwh)):
        return estimate
    lacks = f"{_UNUSABLE} {_reasons(whole)}" if any(map(_kwh, whole)) else f"{NO_CONSUMPTION} {_reasons(whole)}".strip()
    return replace(period, status="partial", reason=f"{lacks} {period.reason or ''}".strip())


def _priced(first: date, last: date, sides: list[Billed]) -> DisputedPeriod:
    statuses = {side.total.status for side in sides}
    status = "partial" if "incomplete" in statuses else "estimate" if "estimate" in statuses else "complete"
    was, now = (sum_of(side.lines) for side in sides)
    components = tuple(filter(None, (_component(name, sides) for name in COMPONENTS)))
    reason = None if status == "complete" else _reasons(sides) or "Some charges could not be priced in full."
    period = DisputedPeriod(first, last, status, reason, components=components)
    return replace(period, registered_gbp=was, correct_gbp=now, difference_gbp=now - was)


def _comparable(registered: Billed, correct: Billed) -> bool:
    """Whether any gaps in the consumption leave out the same energy on both sides."""
    if None in (registered.total.pounds, correct.total.pounds):
        return False
    if "incomplete" not in (registered.total.status, correct.total.status):
        return True
    was, now = _kwh(registered), _kwh(correct)
    # An EHV tariff prices only some half hours, so its kWh cannot be matched; it is enough that both have readings.
    ehv = any(line.span.terms.units.rest_is_free for line in (*registered.lines, *correct.lines))
    return min(was, now) > 0 and (was == now or ehv)


def _kwh(side: Billed) -> Decimal:
    return sum((line.quantity or NO_POUNDS for line in side.lines if unit(line.component) == "kWh"), NO_POUNDS)


def _same_usage_rates(registered: Billed, correct: Billed) -> bool:
    """As between the bands of one tariff: the consumption then makes no difference."""

    def terms(side: Billed) -> list[object]:
        spans = {line.span.first: line.span for line in side.lines}.values()
        return [
            (
                {name: rate.pence for name, rate in span.terms.rates.items() if name not in STANDING},
                (span.terms.units, span.terms.export, span.capacity),
            )
            for span in spans
        ]

    return bool(registered.lines) and terms(registered) == terms(correct)


def _reasons(sides: Iterable[Billed]) -> str:
    reasons = list(dict.fromkeys(reason for side in sides for reason in side.total.reasons))
    more = len(reasons) - _MOST_REASONS
    return " ".join([*reasons[:_MOST_REASONS], *([f"'duos charges' lists {more:,} more."] * (more > 0))])


def _component(name: str, sides: list[Billed]) -> Component | None:
    was, now = ([x for x in side.lines if x.component == name and x.amount is not None] for side in sides)
    if not any(line.amount for line in (*was, *now)):
        return None
    return Component(name, _working(was), sum_of(was), _working(now), sum_of(now), sum_of(now) - sum_of(was))


def _working(lines: list[Line]) -> str | None:
    """A period's lines as few sums. Each month was rounded on its own, so they can be some pence out."""
    parts = []
    runs = groupby(lines, lambda line: (line.rate.pence, line.rate.per, line.days and line.quantity))
    for (pence, per, _), run in runs:
        alike = list(run)
        line = alike[0]
        if line.days is None:
            quantity = sum((each.quantity or Decimal(0) for each in alike), Decimal(0))
            parts.append(f"{figure(quantity, 3)} {unit(line.component)} × {pence:f}p")
        else:
            size = "" if line.component == "fixed" else f"{figure(line.quantity or Decimal(0), 3)} kVA × "
            days = counted(sum(each.days or 0 for each in alike), "day")
            parts.append(f"{size}{days} {f'at {pence:f}p a month' if per == 'month' else f'× {pence:f}p'}")
    return " + ".join(parts) or None
