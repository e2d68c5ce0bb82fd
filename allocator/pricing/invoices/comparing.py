"""Holds an invoice against a bill, by MPAN, month and component."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import reduce

import polars as pl

from allocator.allocation.tariff_index import index_of
from allocator.core.facts.charges import ChargeFact
from allocator.core.money import EXACT, to_the_penny
from allocator.pricing.billing.arithmetic import amount, arithmetic, figure, month_end, unit
from allocator.pricing.billing.uncharged import CODES as UNCHARGED
from allocator.pricing.invoices.reading import InvoiceLine
from allocator.pricing.model import Bill, Line, Terms
from allocator.pricing.questions import ChargeRules
from allocator.reference.catalogue import Catalogue, TariffId

DIFFERENCES = pl.Schema(
    dict.fromkeys(("mpan", "month", "component"), pl.String())
    | dict.fromkeys(("invoiced_gbp", "calculated_gbp", "difference_gbp"), pl.Decimal(38, 2))
    | dict.fromkeys(("cause", "detail", "decision_id"), pl.String())
)
_BY_THE_DAY = ("fixed", "capacity", "exceeded_capacity")
# Of DIFFERENCES: those that can be faulted with no consumption, and those of them that are matters of allocation.
STANDING = pl.col("component").is_in(["fixed", "capacity"])
STARTS_CASE = STANDING & pl.col("cause").is_in(["tariff", "band", "mic"])


@dataclass
class _Pair:
    ours: list[Line] = field(default_factory=list)
    theirs: list[InvoiceLine] = field(default_factory=list)


class InvoiceComparison:
    def __init__(
        self,
        bill: Bill,
        rules: ChargeRules,
        catalogue: Catalogue,
        ours: Container[str] | None = None,
        with_usage: bool = True,
    ) -> None:
        """`ours` has every MPAN of the portfolio, whether or not it was billed."""
        self._rules, self._catalogue, self._ours, self._with_usage = rules, catalogue, ours, with_usage
        self._pairs: dict[tuple[str, str, str], _Pair] = defaultdict(_Pair)
        self._months: dict[tuple[str, str], list[Line]] = defaultdict(list)
        self._unbilled, self._uncharged = defaultdict(list), defaultdict(list)
        for line in bill.lines:
            month = line.first.isoformat()[:7]
            self._pairs[line.mpan, month, line.component].ours.append(line)
            self._months[line.mpan, month].append(line)
        for problem in bill.problems:
            if problem.effect in ("unbilled", "incomplete"):
                self._unbilled[problem.mpan].append(problem)
            elif problem.code in UNCHARGED:
                self._uncharged[problem.mpan].append(problem)

    def differences(self, invoice: Iterable[InvoiceLine]) -> pl.DataFrame:
        """The invoice minus the bill, so that an overcharge is positive."""
        for line in invoice:
            self._pairs[line.mpan, line.month, line.component].theirs.append(line)
        rows = [row for key, pair in list(self._pairs.items()) if (row := self._difference(*key, pair))]
        return pl.DataFrame(rows, schema=DIFFERENCES, orient="row").sort("mpan", "month", maintain_order=True)

    def _difference(self, mpan: str, month: str, component: str, pair: _Pair) -> tuple[object, ...] | None:
        invoiced = to_the_penny(_sum(line.amount for line in pair.theirs))
        calculated = to_the_penny(_sum(line.amount for line in pair.ours))
        if not (difference := EXACT.subtract(invoiced, calculated)):
            return None
        first = date.fromisoformat(f"{month}-01")
        billed = self._months.get((mpan, month), [])
        unpriced = not pair.ours or any(line.status == "incomplete" for line in pair.ours)
        gaps = (each for each in self._unbilled.get(mpan, ()) if each.first <= month_end(first) and each.last >= first)
        lacking = [each.message for each in gaps if each.effect == "unbilled" or unpriced]
        idle = [each for each in self._uncharged.get(mpan, ()) if each.first <= month_end(first) and each.last >= first]
        idle_days = sum((min(each.last, month_end(first)) - max(each.first, first)).days + 1 for each in idle)
        facts, details = self._facts(mpan, month, component, pair, billed)
        if self._ours is not None and mpan not in self._ours:
            details.append("It is for a supply that is not in your file.")
        elif not billed and not lacking and idle_days < month_end(first).day:
            lacking = ["This MPAN and month are not among those billed."]
        elif billed and not self._with_usage and component not in ("fixed", "capacity"):
            lacking.append("This charge cannot be priced without consumption.")
        facts |= {ChargeFact.LINE_INCOMPLETE: bool(lacking), ChargeFact.LINE_DIFFERENCE_GBP: abs(float(difference))}
        answer = self._rules.ask("invoice-difference", max(first, date(1900, 1, 1)), (), facts)
        says = answer.rule.says if answer.rule else ""
        sentences = [says, *lacking[:1], *details, *(each.message for each in idle[:1])]
        sentences += [f"Ours: {'; '.join(map(arithmetic, pair.ours))}."] if pair.ours else []
        known = not lacking or any(line.amount is not None for line in pair.ours)
        figures = (calculated, difference) if known else (None, None)
        id = (pair.ours or billed)[0].span.decision_id if billed else idle[0].decision_id if idle else None
        return mpan, month, component, invoiced, *figures, str(answer.facts[ChargeFact.CAUSE]), " ".join(sentences), id

    def _facts(
        self, mpan: str, month: str, component: str, pair: _Pair, billed: list[Line]
    ) -> tuple[dict[str, object], list[str]]:
        differing = dict(_differing(component, pair))
        capacity = self._pairs.get((mpan, month, "capacity"), _Pair())
        relation, other = self._other_tariff(component, pair, billed)
        details = [f"It has {text}." for text in differing.values()]
        details += [f"It fits {other}, and ours is {(pair.ours or billed)[0].span.terms.tariff}."] if other else []
        silent_rate = bool(relation) and all(line.rate is None for line in pair.theirs)
        facts: dict[str, object] = {
            ChargeFact.LINE_FOUND_IN: ("both" if pair.theirs else "calculation") if pair.ours else "invoice",
            ChargeFact.LINE_COMPONENT: component if component in _BY_THE_DAY else "energy",
            ChargeFact.LINE_TARIFF: relation,
            ChargeFact.LINE_RATE_DIFFERS: "rate" in differing or silent_rate,
            ChargeFact.LINE_DAYS_DIFFER: "days" in differing,
            ChargeFact.LINE_QUANTITY_DIFFERS: "quantity" in differing,
            ChargeFact.LINE_CAPACITY_DIFFERS: "quantity" in dict(_differing("capacity", capacity)),
            ChargeFact.LINE_REPEATED: len(pair.theirs) > max(len(set(pair.theirs)), len(pair.ours)),
            ChargeFact.LINE_MISCALCULATED: bool(pair.ours)
            and any(_miscalculated(line, pair.ours[0]) for line in pair.theirs),
        }
        return facts, details

    def _other_tariff(self, component: str, pair: _Pair, billed: list[Line]) -> tuple[str | None, str | None]:
        """Whether the invoice's name, LLFC or fixed rate is that of another tariff, and which."""
        catalogue = self._catalogue
        ours = {catalogue.identify(line.span.terms.tariff): line.span.terms for line in billed}
        for line in pair.theirs if billed and None not in ours else ():
            terms = next(iter(ours.values()))
            named = {catalogue.identify(line.tariff)} if line.tariff else set()
            # "LV Site Specific" is a whole name only in 2021/22. Later it just leaves out the band.
            named = {id for id in named if id and catalogue.in_use(id.kind, billed[0].span.first)} or {
                catalogue.identify(tariff.name)
                for tariff in terms.schedule.tariffs
                if line.llfc in (*tariff.open_llfcs, *tariff.closed_llfcs)
            }
            if (not named or named & ours.keys()) and component == "fixed" and pair.ours:
                named = set(self._bands_priced_as(line, pair.ours[0], terms))
            if not named & ours.keys() and (other := next(filter(None, named), None)):
                same_kind = any(own and own.kind == other.kind for own in ours)
                return "other_band" if same_kind else "other_kind", catalogue.name(other)
        return None, None

    def _bands_priced_as(self, line: InvoiceLine, ours: Line, terms: Terms) -> Iterator[TariffId]:
        own, index = self._catalogue.identify(terms.tariff), index_of(terms.schedule, self._catalogue)
        for tariff in self._catalogue.tariffs:
            row = index.tariff(tariff) if own and tariff.kind == own.kind else None
            if row and (rate := row.rates.get("fixed")):
                by_amount = line.rate is None and line.amount == amount(Decimal(1), ours.days, rate, ours.first)
                if by_amount or line.rate == rate.pence:
                    yield tariff


def _sum(values: Iterable[Decimal | int | None]) -> Decimal:
    return reduce(EXACT.add, filter(None, values), Decimal(0))


def _differing(component: str, pair: _Pair) -> Iterator[tuple[str, str]]:
    """Each figure that the invoice gives and that differs, with both values in words."""
    if not pair.ours or not pair.theirs:
        return
    by_day = component in _BY_THE_DAY
    quantities = [each.quantity for each in pair.theirs], [each.quantity for each in pair.ours]
    sides: dict[str, tuple[Sequence[Decimal | None], Sequence[Decimal | int | None], str, bool]] = {
        "rate": ([each.rate for each in pair.theirs], [each.rate.pence for each in pair.ours], "p", False),
        "days": ([each.days for each in pair.theirs], [each.days for each in pair.ours], " days", True),
        "quantity": (*quantities, f" {unit(component)}", not by_day),
    }
    for name, (given, worked, suffix, summed) in sides.items():
        if None in given or None in worked:
            continue
        theirs, ours = ({_sum(side)} if summed else {Decimal(each or 0) for each in side} for side in (given, worked))
        if name == "quantity" and component == "fixed" and theirs == {_sum(each.days for each in pair.ours)}:
            # Some invoices give a fixed charge's days as its quantity.
            continue
        if component == "exceeded_capacity" and name == "quantity":
            theirs, ours = ({EXACT.quantize(each, Decimal("0.000001")) for each in side} for side in (theirs, ours))
        if theirs != ours:
            shown = [" and ".join(figure(each) + suffix for each in sorted(side)) for side in (theirs, ours)]
            yield name, f"{shown[0]} against our {shown[1]}"


def _miscalculated(line: InvoiceLine, ours: Line) -> bool:
    quantity = Decimal(1) if line.quantity is None and line.component == "fixed" else line.quantity
    if quantity is None or line.rate is None or (ours.days and line.days is None):
        return False
    rate = replace(ours.rate, pence=line.rate)
    return line.amount != amount(quantity, int(line.days) if ours.days and line.days else None, rate, ours.first)
