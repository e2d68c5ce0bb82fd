"""One allocation, and the columns that report it."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal

from allocator.allocation import whole_cost, yearly
from allocator.allocation.findings.raising import PROBLEM, Raised
from allocator.allocation.look_ups.sources import known
from allocator.allocation.places import PLACES, Places
from allocator.allocation.statements import Statement
from allocator.core.facts.allocation import Decided, Input, LookedUp
from allocator.core.facts.costs import CostFact
from allocator.engine.steps import Facts
from allocator.engine.vocabulary import Undecided
from allocator.portfolio.rows import Row
from allocator.reference.model import EhvSite, Tariff
from allocator.reference.schedule import Schedule

Mode = Literal["allocate", "check", "registration"]

# Added since the first release, and so placed after `decision_id`.
LATER_COLUMNS = {
    "verdict": Decided.VERDICT,
    "checked": LookedUp.CHECKED_TESTS,
    "registered_source": LookedUp.REGISTERED_SOURCE,
    "would_check": Decided.WOULD_CHECK,
}
# Each result column that depends only on a row's class, and the fact that it shows.
CLASS_COLUMNS = {
    "distributor": LookedUp.NETWORK_ID,
    "gsp_group": Decided.GROUP,
    "billing": Decided.BILLING,
    "methodology": Decided.METHODOLOGY,
    "tariff": LookedUp.TARIFF,
    "charged_tariff": LookedUp.CHARGED_TARIFF,
    "registered_tariff": LookedUp.REGISTERED_TARIFF,
    "residual": Decided.RESIDUAL,
    "band": Decided.BAND,
    "band_source": "_band_source",
    "indicative_band": Decided.INDICATIVE_BAND,
    "registered_llfc": Decided.REGISTERED_LLFC,
    "llfc": Decided.CORRECT_LLFC,
    "llfc_status": Decided.LLFC_STATUS,
    "llfc_candidates": "_candidates",
    "status": "_status",
    "findings": "_codes",
    "message": "_message",
    "owner": "_owner",
    "ldno_tariff": "_ldno_tariff",
    "tnuos_band": "_tnuos_band",
    "loss_factors": "_loss_factors",
    "exemption": Decided.EXEMPTION,
    "charged_to": Decided.CHARGED_TO,
    **LATER_COLUMNS,
}
BAND_COLUMNS = ("band", "indicative_band")
_FIRST_COLUMNS = [name for name in CLASS_COLUMNS if name not in LATER_COLUMNS]
RESULT_COLUMNS = (
    *("mpan", *_FIRST_COLUMNS, "supplier", *whole_cost.COLUMNS[:2], "decision_id"),
    *(*LATER_COLUMNS, *whole_cost.COLUMNS[2:]),
)
# These may hold what a user typed.
USER_TEXT = ("mpan", "message", "supplier", "registered_tariff", "loss_factors", "tnuos_band")


def mode_facts(mode: Mode, on: date) -> Facts:
    return {LookedUp.ON: on, LookedUp.CHECKING: mode != "allocate", LookedUp.REGISTRATION: mode == "registration"}


def shown(column: str, value: Any) -> Any:
    value = known(value)
    return int(value) if value is not None and column in BAND_COLUMNS else value


@dataclass(frozen=True, eq=False)
class Allocation:
    row: Row
    on: date
    mode: Mode
    facts: Facts

    def known(self, name: str) -> Any:
        """A fact, or None if it is blank or undecided."""
        return known(self.facts.get(name))

    @cached_property
    def result(self) -> dict[str, Any]:
        facts = self.facts
        result = {"mpan": facts.get(Input.MPAN) or ""}
        result |= {column: shown(column, facts.get(fact)) for column, fact in CLASS_COLUMNS.items()}
        result["message"] = result["message"] and self._with_problem(result["message"])
        result["supplier"] = facts.get(Input.SUPPLIER)
        result |= dict(zip(whole_cost.COLUMNS, whole_cost.columns_of(facts), strict=True))
        return {name: result[name] for name in RESULT_COLUMNS if name != "decision_id"}

    @property
    def places(self) -> Places:
        """The tariffs that are paid, correct and indicated, which are known even where no schedule is held."""
        return self.facts.get(PLACES) or Places()

    @property
    def yearly_cost(self) -> Decimal | None:
        """Of the correct tariff, as far as this MPAN carries its charges."""
        rates, counted = yearly.yearly_rates(self.correct, self.on), self.facts.get(CostFact.CHARGES_COUNTED)
        if rates is None or isinstance(counted, Undecided):
            return None
        own = rates.due(counted).carried(self.facts.get(yearly.SHARE_NOW))
        return yearly.pounds(own, yearly.capacity_of(self.facts))

    def yearly_change_to(self, tariff: Tariff | EhvSite | None) -> Decimal | None:
        """From the tariff that is charged, if the MPAN kept its part in its connection."""
        found, share = yearly.change(self.charged, tariff, self.on), self.facts.get(yearly.SHARE_NOW)
        found = found and found.due(self.facts.get(CostFact.CHARGES_COUNTED))
        return found.pounds(yearly.capacity_of(self.facts), share, share) if found else None

    def with_share(self, share: Facts) -> "Allocation":
        """No rule reads these facts, so nothing need be decided again."""
        given = {name: value for name, value in share.items() if value is not None}
        return replace(self, row=replace(self.row, facts=self.row.facts | given), facts=self.facts | given)

    def reported(self, decision_id: str | None) -> dict[str, Any]:
        """Every result column, in order."""
        return dict.fromkeys(RESULT_COLUMNS) | self.result | {"decision_id": decision_id}

    @property
    def findings(self) -> tuple[Raised, ...]:
        filled, raised = self._with_problem, self.facts["_findings"]
        if PROBLEM not in (self.facts["_message"] or ""):
            return raised  # type: ignore[no-any-return]
        return tuple(each._replace(text=filled(each.text), problem=filled(each.problem)) for each in raised)

    @property
    def statement(self) -> Statement | None:
        return self.facts["_statement"]  # type: ignore[no-any-return]

    @property
    def schedule(self) -> Schedule | None:
        return self.facts["_schedule"]  # type: ignore[no-any-return]

    @property
    def correct(self) -> Tariff | EhvSite | None:
        return self._printed("_correct")

    @property
    def charged(self) -> Tariff | EhvSite | None:
        """The correct tariff, or the default while an invalid combination lasts."""
        return self._printed("_charged")

    @property
    def registered(self) -> Tariff | EhvSite | None:
        return self._printed("_registered_row")

    @property
    def ldno(self) -> Tariff | None:
        row = self._printed("_ldno")
        return row if isinstance(row, Tariff) else None

    def _printed(self, name: str) -> Tariff | EhvSite | None:
        priced = self.facts.get(name)
        return priced.row if priced else None

    def _with_problem(self, text: str) -> str:
        return text.replace(PROBLEM, self.row.facts.get(LookedUp.ROW_PROBLEM, ""))  # type: ignore[arg-type]
