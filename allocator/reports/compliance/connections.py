"""Prices the MPANs that share a point of connection, whose capacity each result counts in full."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

import polars as pl

from allocator.allocation.batch.deciding import POUNDS, Decided
from allocator.allocation.findings.tally import REVIEW, WRONG
from allocator.allocation.look_ups.sources import known
from allocator.allocation.statements import Statement
from allocator.allocation.tariff_index import Priced
from allocator.allocation.yearly import Yearly, pounds, yearly_rates
from allocator.engine.columns import FactTable
from allocator.engine.pack import Pack
from allocator.engine.steps import Step
from allocator.files.spill import Spill
from allocator.portfolio.segments.reader import optional
from allocator.pricing.questions import ChargeRules
from allocator.reports.compliance.ledger import AT_STAKE, DIFFERENCE, NUMBER

SHARED = "shares_connection"
_SHARES = 16
_CONNECTION = ("distributor", "connection_id", "export")
_READS = (
    "_correct", "_charged", "_registered_row", "on_default", "_difference", "_review_difference", "_statement",
    "billing", "llfc", "_status",
)  # fmt: skip
_ZERO = Decimal(0)


class _Terms(NamedTuple):
    """Pence a year. A capacity rate is zero where there is none."""

    correct_per_kva: Decimal
    paid_per_kva: Decimal
    difference: Yearly | None
    review: Yearly | None
    shares_capacity: bool
    # What MPANs must have in common to pay one fixed charge, where the statement allows that.
    registration: tuple[object, ...] | None


class _Member(NamedTuple):
    number: int
    terms: _Terms
    supplier: str | None
    kva: float | None


class Connections:
    def __init__(self, pack: Pack, on: date, spill: Spill) -> None:
        self._pack, self._on, self._spill = pack, on, spill
        self._terms: dict[_Terms, int] = {}

    def add(self, decided: Decided, results: pl.DataFrame, first_number: int) -> None:
        rows, coded = decided.batch.rows, decided.batch.coded.get("connection_id")
        ids = coded.decoded() if coded else rows.get_column("connection_id", default=None)
        if ids is None or not len(at := ids.is_not_null().arg_true()):
            return
        table = FactTable({name: decided.profiles[name] for name in (*_READS, "supply.direction")}, 0)
        table = table.take(decided.ids.gather(at))
        table.apply(Step("the report", _READS, ("terms",), self._terms_number))
        members = rows[at].select(
            pl.lit(at + first_number).alias(NUMBER),
            pl.lit(results["distributor"].gather(at).cast(pl.String)),
            pl.lit(results["supplier"].gather(at).cast(pl.String)),
            *(optional(rows, name, pl.Float64).alias(name) for name in ("mic_kva", "mec_kva")),
            connection_id=ids.gather(at).cast(pl.String),
            export=table.where("supply.direction", lambda direction: direction == "export"),
            terms=table["terms"].series(len(at), pl.UInt32),
        )
        self._spill.spread("members", members, members["connection_id"].hash() % _SHARES)

    def applied(self, ledger: pl.LazyFrame) -> pl.LazyFrame:
        """The ledger with each shared charge counted once, and SHARED on the rows that this concerned."""
        schema = pl.Schema({NUMBER: pl.UInt32(), "difference": POUNDS, "review": POUNDS})
        frames = [pl.DataFrame(list(self._repriced(share)), schema, orient="row") for share in range(_SHARES)]
        repriced = pl.concat(frames).with_columns(pl.lit(True).alias(SHARED))
        if not repriced.height:
            return ledger.with_columns(pl.lit(False).alias(SHARED))
        verdict = pl.col("verdict")
        return (
            ledger.join(repriced.lazy(), on=NUMBER, how="left")
            .with_columns(
                pl.when(verdict == WRONG).then(pl.coalesce("difference", DIFFERENCE)).alias(DIFFERENCE),
                pl.when(verdict == REVIEW).then(pl.coalesce("review", AT_STAKE)).alias(AT_STAKE),
                pl.col(SHARED).fill_null(False) & verdict.is_in([WRONG, REVIEW]),
            )
            .drop("difference", "review")
        )

    @cached_property
    def _rules(self) -> ChargeRules:
        return ChargeRules(self._pack)

    def _terms_number(
        self,
        correct: Priced | None,
        charged: Priced | None,
        registered: Priced | None,
        default: Any,
        difference: Yearly | None,
        review: Yearly | None,
        statement: Statement | None,
        billing: Any,
        llfc: str | None,
        status: str,
    ) -> tuple[int]:
        paid = charged if default is True else registered
        rates = [yearly_rates(each.row, self._on) if each else None for each in (correct, paid)]
        # An MPAN that cannot be priced both ways would seem to gain or lose a whole capacity charge.
        per_kva = [each.per_kva if each and all(rates) else _ZERO for each in rates]
        shares_capacity, registration = False, None
        if correct and known(billing):
            options, again = self._rules.options(statement), {"billing": billing, "connection.same_registration": True}
            shares_capacity = not self._rules.need("pays_capacity", self._on, options, {"connection.follows": True})
            if not self._rules.need("pays_fixed", self._on, options, again):
                registration = llfc, correct.id
        terms = _Terms(
            per_kva[0], per_kva[1], difference if status == "error" else None, review, shares_capacity, registration
        )
        return (self._terms.setdefault(terms, len(self._terms)),)

    def _repriced(self, share: int) -> Iterator[tuple[int, Decimal | None, Decimal | None]]:
        if not (held := self._spill.frames("members", share)):
            return
        terms = list(self._terms)
        with_money = pl.Series([bool(each.difference or each.review) for each in terms])
        groups = (
            pl.concat(held)
            .with_columns(kva=pl.when("export").then("mec_kva").otherwise("mic_kva"))
            .with_columns(money=pl.lit(with_money).gather(pl.col("terms")))
            .group_by(_CONNECTION)
            .agg(*_Member._fields, pl.col("money").any())
            .filter("money", pl.col(NUMBER).list.len() > 1)
        )
        for columns in groups.select(_Member._fields).iter_rows():
            members = (_Member(number, terms[at], *rest) for number, at, *rest in zip(*columns, strict=True))
            yield from _price([member for member in members if member.terms.shares_capacity])


def _price(members: list[_Member]) -> Iterator[tuple[int, Decimal | None, Decimal | None]]:
    """As in billing, the first MPAN with a capacity rate pays it. Any change in that goes to the first wrong MPAN."""
    kva = next((each.kva for each in members if each.kva is not None), None)
    correct = next((each.terms.correct_per_kva for each in members if each.terms.correct_per_kva), _ZERO)
    paid = next((each.terms.paid_per_kva for each in members if each.terms.paid_per_kva), _ZERO)
    uncounted, reviewed, registrations = correct - paid, False, set()
    for number, terms, supplier, _ in members:
        pays_fixed = terms.registration is None or (terms.registration, supplier) not in registrations
        registrations.add((terms.registration, supplier))
        difference = review = None
        if terms.difference:
            per_kva = uncounted if terms.difference.per_kva else _ZERO
            difference, uncounted = Yearly(terms.difference.fixed * pays_fixed, per_kva), uncounted - per_kva
        if terms.review:
            review = Yearly(terms.review.fixed * pays_fixed, _ZERO if reviewed else terms.review.per_kva)
            reviewed = True
        if difference or review:
            yield number, pounds(difference, kva), pounds(review, kva)
