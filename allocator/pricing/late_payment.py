"""Interest and the administration charge on an invoice that is paid late."""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from allocator.core.errors import InputError
from allocator.core.facts.charges import ChargeFact
from allocator.core.money import EXACT, NO_POUNDS, exact, gbp, to_the_penny
from allocator.core.words import counted
from allocator.engine.model import Rule
from allocator.engine.steps import Facts
from allocator.pricing.billing.arithmetic import figure
from allocator.pricing.billing.spans import pieces
from allocator.pricing.model import Options
from allocator.pricing.questions import ChargeRules


class LateCharge(NamedTuple):
    component: str
    first: date | None
    last: date | None
    days: int | None
    rate_percent: Decimal | None
    amount: Decimal
    arithmetic: str
    rule: Rule | None


def late_charges(
    debt: Decimal,
    due: date,
    paid: date,
    base_rates: Mapping[date, Decimal],
    disputed: bool,
    options: Options,
    rules: ChargeRules,
) -> Iterator[LateCharge]:
    """Interest runs from the day after the due date to the day of payment. A base rate holds from its date."""
    facts: Facts = {
        ChargeFact.DEBT_GBP: float(debt),
        ChargeFact.DAYS_LATE: float((paid - due).days),
        ChargeFact.DISPUTED: disputed,
    }
    answer = rules.ask("late-payment", due, options, facts)
    outcome, says = answer.facts[ChargeFact.LATE_CHARGES], answer.rule.says if answer.rule else ""
    if outcome == "not_stated":
        raise InputError(says)
    if outcome != "due":
        yield LateCharge("interest", None, None, 0, None, NO_POUNDS, says, answer.rule)
        return
    for first, last in pieces(due + timedelta(1), paid, sorted({*base_rates, *rules.changes})):
        since = max((day for day in base_rates if day <= first), default=None)
        if since is None:
            raise InputError(f"No base rate was given for {first}, the first day of interest.")
        base, margin = base_rates[since], rules.number("late_interest_margin", first)
        year = rules.number("interest_days_in_year", first)
        days, rate = (last - first).days + 1, EXACT.add(base, margin)
        product = EXACT.multiply(EXACT.multiply(debt, rate), days)
        interest = to_the_penny(EXACT.divide(product, EXACT.multiply(year, 100)))
        message = f"{gbp(debt)} × ({figure(base)}% + {figure(margin)}%) × {counted(days, 'day')} / {year}"
        yield LateCharge("interest", first, last, days, rate, interest, f"{message} = {gbp(interest)}", answer.rule)
    facts[ChargeFact.LATE_CHARGES] = outcome
    fee = to_the_penny(exact(rules.need(ChargeFact.LATE_FEE_GBP, due, options, facts)) or Decimal(0))
    rule = rules.ask("late-fee", due, options, facts).rule
    yield LateCharge("fee", None, None, None, None, fee, f"The fee on a debt of {gbp(debt)} = {gbp(fee)}", rule)
