"""Works one case through: the rules' judgement, the money, and the record of both."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.judging import DISPUTES, Judgement
from allocator.allocation.records.judgements import record_of
from allocator.allocation.records.recording import Recording
from allocator.consumption.model import Consumption
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.core.facts.disputes import DisputeFact
from allocator.core.money import NO_POUNDS
from allocator.core.months import add_months
from allocator.disputes.case import Case
from allocator.disputes.comparing import cautions, comparison
from allocator.disputes.model import Delay, DisputedPeriod, Outcome, SupplierSum, plain, sum_of
from allocator.disputes.pricing import DisputePricer, Priced, joined
from allocator.disputes.sides import request_facts, sides
from allocator.portfolio.rows import Row

MONTHS_OF_DELAY = 12
_LACKS = "LACKS_"
_DAY = timedelta(1)


class Investigation:
    def __init__(
        self,
        allocator: Allocator,
        case: Case,
        histories: list[list[Row]],
        consumption: Consumption | None,
        host_rates: bool,
    ) -> None:
        self._allocator, self._case = allocator, case
        self._registered, self._correct = sides(allocator, histories, case)
        facts = request_facts(allocator, case, self._registered, self._correct)
        self._judgement = Judgement(allocator, DISPUTES, facts)
        self._consumption, self._last = consumption, case.requested - _DAY
        self._pricer = DisputePricer(allocator, self._registered, self._correct, consumption, host_rates)
        # The first day that is in time, whether or not the change is backdated to it.
        claimed = self._judgement.known(DisputeFact.BACKDATING) not in (None, "not_allowed")
        self._earliest: date = (claimed and self._judgement.known(DisputeFact.EARLIEST)) or case.requested

    def outcome(self, recording: Recording, warnings: Sequence[str]) -> Outcome:
        case, judgement, known = self._case, self._judgement, self._judgement.known
        warnings = [*warnings, *self._date_totals()]
        in_time = joined(self._pricer.price(self._earliest, self._last))
        limited = in_time and known(DisputeFact.EARLIEST) == known(DisputeFact.LIMIT_DAY)
        cut_from = known(DisputeFact.CLAIM_FROM) if limited else None
        cut_off = joined(self._pricer.price(cut_from, self._earliest - _DAY)) if cut_from else []
        out_of_time, claimed = sum_of(_recorded(cut_off, recording)), sum_of(_recorded(in_time, recording))
        backdated = claimed if known(DisputeFact.BACKDATING) == "allowed" else None
        periods = backdated.periods if backdated else ()

        was, now = self._registered.on(case.requested), self._correct.on(case.requested)
        warnings += cautions(in_time, was, now, self._registered.neighbours)
        # Where the LLFC has since been put right, or no schedule is held, the day of the request would show nothing.
        differing = [each.allocations for each in in_time if each.period.difference_gbp]
        settled = was.result["registered_tariff"] in (None, now.result["tariff"]) or not now.result["tariff"]
        pair = differing[-1] if differing and settled else (was, now)
        ids = recording.add(pair[::-1])[::-1]

        months, due = known(DisputeFact.LIMIT_MONTHS), known(DisputeFact.DECISION_MONTHS)
        if known(DisputeFact.BACKDATING) == "silent":
            months = None
        status = backdated.status if backdated else "none" if known(DisputeFact.BACKDATE_FROM) else "unpriced"
        notices = judgement.notices
        outcome = Outcome(
            mpan=case.mpan,
            requested=case.requested,
            route=known(DisputeFact.ROUTE),
            escalation=known(DisputeFact.ESCALATION),
            admissible=known(DisputeFact.ADMISSIBLE),
            missing=tuple(each.code.removeprefix(_LACKS).lower() for each in notices if each.code.startswith(_LACKS)),
            decision_due=None if due is None else add_months(case.requested, round(due)),
            limit_years=None if months is None else round(months / 12, 2 if months % 12 else None),
            limit_months=None if months is None else round(months),
            backdating=known(DisputeFact.BACKDATING),
            backdate_from=known(DisputeFact.BACKDATE_FROM),
            periods=periods,
            total_gbp=backdated.total_gbp if backdated else NO_POUNDS,
            total_status=status,
            total_is_partial=status in ("partial", "unpriced"),
            unpriced_days=backdated.unpriced_days if backdated else 0,
            refund_gbp=_one_way(periods, -1),
            charge_gbp=_one_way(periods, 1),
            suppliers=tuple(_by_supplier(periods)),
            not_backdated=None if backdated else claimed,
            out_of_time=out_of_time,
            in_time_until=self._in_time_until() if in_time else None,
            delay=tuple(self._delays()) if in_time else (),
            distributor=now.known(LookedUp.NETWORK_NAME),
            gsp_group=now.known(Decided.GROUP),
            nation=known(DisputeFact.NATION),
            current_supplier=now.known(Input.SUPPLIER),
            statement=known(DisputeFact.STATEMENT_NAME),
            own_statement=bool(known(DisputeFact.STATEMENT_OWN)),
            steps=tuple(judgement.answers),
            findings=tuple(notices),
            allocations=comparison(self._allocator, pair[0], pair[1], ids),
            case=case,
            warnings=tuple(dict.fromkeys(warnings)),
        )
        details: dict[str, object] = {
            "reference": case.reference,
            "explanation": case.explanation,
            "backdating_justification": case.backdating_justification,
            "correction": json.dumps(plain(dict(case.correction))) if case.correction else None,
            "evidence": "; ".join(case.evidence) or None,
            "decision_due": outcome.decision_due,
            "total_gbp": str(outcome.total_gbp),
            "total_status": outcome.total_status,
            "periods": json.dumps(plain(outcome.periods)),
        }
        (id,) = recording.note([record_of(judgement, was.row.key, details)])
        return replace(outcome, decision_id=id)

    def _date_totals(self) -> list[str]:
        """Several spans of days are billed, and a total with no dates must not be counted in each."""
        consumption = self._consumption
        if not consumption or not (consumption.totals["from"].has_nulls() or consumption.totals["to"].has_nulls()):
            return []
        first, last = min(self._earliest, self._last), self._last
        dated = pl.col("from").fill_null(first), pl.col("to").fill_null(last)
        consumption.totals = consumption.totals.with_columns(dated)
        return [f"Totals with no dates are taken to cover the whole of {first} to {last}."]

    def _in_time_until(self) -> date | None:
        months, start = self._judgement.known(DisputeFact.LIMIT_MONTHS), self._judgement.known(DisputeFact.CLAIM_FROM)
        if months is None or start < self._earliest:
            return None
        until = add_months(start, round(months))
        # 29 February goes back to the same day as the 28th.
        return until + _DAY if add_months(until + _DAY, -round(months)) <= start else until

    def _delays(self) -> Iterator[Delay]:
        if not self._judgement.known(DisputeFact.LIMIT_MONTHS):
            return
        days = [add_months(self._case.requested, months) for months in range(1, MONTHS_OF_DELAY + 1)]
        starts = [self._earliest]
        for day in days:
            start = self._judgement.as_if_on(day).known(DisputeFact.EARLIEST) or starts[-1]
            starts.append(min(max(start, starts[-1]), self._case.requested))
        priced = [each.period for each in self._pricer.price(starts[0], starts[-1] - _DAY, starts)]
        for months, (first, following) in enumerate(pairwise(starts), 1):
            if lost := sum_of(period for period in priced if first <= period.first < following):
                pounds = None if lost.status == "unpriced" else lost.total_gbp
                yield Delay(months, days[months - 1], lost.first, lost.last, pounds, lost.status)


def _recorded(priced: Sequence[Priced], recording: Recording) -> Iterator[DisputedPeriod]:
    # The registered one last, so that an MPAN's latest decision is never of facts that are only claimed.
    ids = iter(recording.add([allocation for each in priced for allocation in each.allocations[::-1]]))
    for period, allocations in priced:
        yield (
            replace(period, correct_decision_id=next(ids), registered_decision_id=next(ids)) if allocations else period
        )


def _one_way(periods: Sequence[DisputedPeriod], sign: int) -> Decimal:
    return sum((amount for period in periods if (amount := period.difference_gbp or NO_POUNDS) * sign > 0), NO_POUNDS)


def _by_supplier(periods: Sequence[DisputedPeriod]) -> Iterator[SupplierSum]:
    for supplier in dict.fromkeys(period.supplier for period in periods):
        own = [period for period in periods if period.supplier == supplier]
        if total := sum_of(own):
            yield SupplierSum(supplier, _one_way(own, -1), _one_way(own, 1), total.total_gbp, total.status)
