"""Works one case through: the rules' judgement, the money, and the record of both."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

import polars as pl

from allocator.allocation.allocator import Allocator
from allocator.allocation.judging import DISPUTES, judged
from allocator.allocation.records.judgements import record_of
from allocator.allocation.records.recording import Recording
from allocator.consumption.model import Consumption
from allocator.core.errors import InputError
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.core.facts.disputes import DisputeFact
from allocator.core.facts.readiness import ReadinessFact
from allocator.core.money import NO_POUNDS
from allocator.core.months import add_months
from allocator.disputes.assumptions import assumptions, with_assumptions
from allocator.disputes.case import Case
from allocator.disputes.comparing import asks_change, cautions, comparison, misrouted
from allocator.disputes.inputs import unread, unused
from allocator.disputes.model import Delay, DisputedPeriod, Outcome, SupplierSum, Worth, plain, sum_of
from allocator.disputes.pricing import DisputePricer, Given, Priced, joined
from allocator.disputes.sides import Side, request_facts
from allocator.engine.steps import Facts

MONTHS_OF_DELAY = 12
_LACKS = "LACKS_"
_DAY = timedelta(1)


class Investigation:
    def __init__(
        self,
        allocator: Allocator,
        case: Case,
        both: tuple[Side, Side],
        given: Given,
    ) -> None:
        self._allocator, self._case = allocator, case
        self._registered, self._correct = both
        if case.ground not in allocator.pack.job(DISPUTES).vocabulary[DisputeFact.GROUND].values:
            raise InputError(f"This rule pack does not have the ground {case.ground}. The shipped pack does.")
        facts = request_facts(allocator, case, self._registered, self._correct)
        self._judgement = judged(allocator, DISPUTES, facts)
        self._last = case.requested - _DAY
        # The first day that is in time, whether or not the change is backdated to it.
        claimed = self._judgement.known(DisputeFact.BACKDATING) not in (None, "not_allowed")
        self._earliest: date = (claimed and self._judgement.known(DisputeFact.EARLIEST)) or case.requested
        self._consumption, self._notes = _dated(given.consumption, min(self._earliest, self._last), self._last)
        self._pricer = DisputePricer(
            allocator, self._registered, self._correct, given._replace(consumption=self._consumption)
        )

    def worth(self) -> Worth:
        """The outcome's main figures alone. Nothing is recorded."""
        in_time, known = self._price(self._earliest, self._last), self._judgement.known
        was, now = self._registered.on(self._case.requested), self._correct.on(self._case.requested)
        total, changes = sum_of(each.period for each in in_time), asks_change(in_time, was, now)
        at_stake = total and known(DisputeFact.BACKDATING) == "allowed" and (changes or total.status == "unpriced")
        return Worth(
            route=known(DisputeFact.ROUTE),
            backdating=known(DisputeFact.BACKDATING),
            backdate_from=known(DisputeFact.BACKDATE_FROM),
            in_time=total,
            next_month=next(self._delays(1), None) if at_stake else None,
            in_time_until=self._in_time_until() if in_time else None,
            asks_change=changes,
            assumptions=assumptions(self._case, in_time),
        )

    def _price(self, first: date, last: date) -> list[Priced]:
        return with_assumptions(self._case, joined(self._pricer.price(first, last)))

    def outcome(self, recording: Recording, warnings: Sequence[str]) -> Outcome:
        case, judgement, known = self._case, self._judgement, self._judgement.known
        not_read = list(unread(case.mpan, self._registered.rows, self._consumption))
        in_time = self._price(self._earliest, self._last)
        if self._consumption and not not_read:
            not_read += unused([each.period for each in in_time])
        warnings = [*warnings, *self._notes, *not_read]
        limited = in_time and known(DisputeFact.EARLIEST) == known(DisputeFact.LIMIT_DAY)
        cut_from = known(DisputeFact.CLAIM_FROM) if limited else None
        cut_off = self._price(cut_from, self._earliest - _DAY) if cut_from else []
        out_of_time, claimed = sum_of(_recorded(cut_off, recording)), sum_of(_recorded(in_time, recording))
        backdated = claimed if known(DisputeFact.BACKDATING) == "allowed" else None
        periods = backdated.periods if backdated else ()

        was, now = self._registered.on(case.requested), self._correct.on(case.requested)
        warnings += cautions(in_time, was, now, self._registered.neighbours)
        warnings += misrouted(known(DisputeFact.ROUTE), was, now)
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
        if status in ("complete", "none") and any(each.code == "STAND_IN_OPTION" for each in notices):
            status = "estimate"
        missing = tuple(each.code.removeprefix(_LACKS).lower() for each in notices if each.code.startswith(_LACKS))
        changes = asks_change(in_time, was, now)
        readiness: Facts = {
            ReadinessFact.LACKS_FIELDS: bool(missing),
            ReadinessFact.INPUTS_READ: not not_read,
            ReadinessFact.ASKS_CHANGE: changes,
            ReadinessFact.SUPPOSED: case.what_if,
        }
        judgement = judgement.told(readiness)
        gaps = {"evidence": not case.evidence, "inputs": not_read, "change": not changes, "proof": case.what_if}
        outcome = Outcome(
            mpan=case.mpan,
            requested=case.requested,
            route=known(DisputeFact.ROUTE),
            escalation=known(DisputeFact.ESCALATION),
            admissible=known(DisputeFact.ADMISSIBLE),
            missing=missing,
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
            delay=tuple(self._delays(MONTHS_OF_DELAY)) if in_time else (),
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
            complete=bool(judgement.known(ReadinessFact.COMPLETE)),
            outstanding=(*missing, *(name for name, lacking in gaps.items() if lacking)),
            assumptions=assumptions(case, in_time),
            tnuos_gbp=backdated.tnuos_gbp if backdated else None,
        )
        details: dict[str, object] = {
            "reference": case.reference,
            "explanation": case.explanation,
            "backdating_justification": case.backdating_justification,
            "correction": json.dumps(plain(dict(case.correction))) if case.correction else None,
            "invoiced": json.dumps(plain(dict(case.invoiced))) if case.invoiced else None,
            "assumptions": " ".join(outcome.assumptions) or None,
            "evidence": "; ".join(case.evidence) or None,
            "decision_due": outcome.decision_due,
            "total_gbp": str(outcome.total_gbp),
            "total_status": outcome.total_status,
            "periods": json.dumps(plain(outcome.periods)),
        }
        (id,) = recording.note([record_of(judgement, was.row.key, details)])
        return replace(outcome, decision_id=id)

    def _in_time_until(self) -> date | None:
        months, start = self._judgement.known(DisputeFact.LIMIT_MONTHS), self._judgement.known(DisputeFact.CLAIM_FROM)
        if months is None or start < self._earliest:
            return None
        until = add_months(start, round(months))
        # 29 February goes back to the same day as the 28th.
        return until + _DAY if add_months(until + _DAY, -round(months)) <= start else until

    def _delays(self, most: int) -> Iterator[Delay]:
        if not self._judgement.known(DisputeFact.LIMIT_MONTHS):
            return
        days = [add_months(self._case.requested, months) for months in range(1, most + 1)]
        starts = [self._earliest]
        for day in days:
            start = self._judgement.as_if_on(day).known(DisputeFact.EARLIEST) or starts[-1]
            starts.append(min(max(start, starts[-1]), self._case.requested))
        found = with_assumptions(self._case, self._pricer.price(starts[0], starts[-1] - _DAY, starts))
        priced = [each.period for each in found]
        for months, (first, following) in enumerate(pairwise(starts), 1):
            if lost := sum_of(period for period in priced if first <= period.first < following):
                pounds = None if lost.status == "unpriced" else lost.total_gbp
                yield Delay(months, days[months - 1], lost.first, lost.last, pounds, lost.status)


def _dated(consumption: Consumption | None, first: date, last: date) -> tuple[Consumption | None, list[str]]:
    """Several spans of days are billed, and a total with no dates must not be counted in each."""
    if not consumption or not (consumption.totals["from"].has_nulls() or consumption.totals["to"].has_nulls()):
        return consumption, []
    totals = consumption.totals.with_columns(pl.col("from").fill_null(first), pl.col("to").fill_null(last))
    note = f"Totals with no dates are taken to cover the whole of {first} to {last}."
    return consumption.holding(totals, consumption.estimates()), [note]


def _recorded(priced: Sequence[Priced], recording: Recording) -> Iterator[DisputedPeriod]:
    # The registered one last, so that an MPAN's latest decision is never of facts that are only claimed.
    ids = iter(recording.add([allocation for each in priced for allocation in each.allocations[::-1]]))
    recording.consulted([each.priced_by for each in priced], ())
    for period, allocations, _ in priced:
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
