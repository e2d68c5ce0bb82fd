"""The register of cases, as Python offers it."""

from decimal import Decimal

from allocator.api.common import Day, Source, pass_on
from allocator.api.dispute import Dispute
from allocator.api.register.changes import one_of, read_note, writable
from allocator.api.register.marking import mark_cases
from allocator.api.register.reopening import CaseSource, Readings, prepared, saved_readings, saved_rows
from allocator.api.register.saving import amend_case, save_case
from allocator.api.workspace import Workspace
from allocator.core.days import read_day, today
from allocator.core.errors import InputError
from allocator.disputes.model import plain as plain
from allocator.disputes.pricing import OtherRates
from allocator.disputes.register import store
from allocator.disputes.register.model import STATES, UNDONE
from allocator.disputes.register.model import CaseTotals as CaseTotals
from allocator.disputes.register.model import SavedCase as SavedCase
from allocator.disputes.register.model import case_rows as case_rows
from allocator.disputes.register.model import in_words as in_words
from allocator.disputes.register.model import totals_of as totals_of
from allocator.disputes.register.store import CaseChange, Register, matching
from allocator.files.options import ReadOptions

USER_TEXT = ("supplier", "reference")


class CaseRegister:
    """The cases of a data folder. A case is named by its id, or by its MPAN if that has only one."""

    def __init__(self, workspace: Workspace | None = None) -> None:
        self._workspace = workspace or Workspace()

    def save(
        self,
        case: CaseSource,
        *,
        portfolio: Source | None = None,
        consumption: Readings = None,
        new: bool = False,
        host_rates: bool = False,
        estimate_rates: bool = False,
        options: ReadOptions | None = None,
    ) -> SavedCase:
        """Judge and price a case as `investigate` does, and save it.

        It replaces a draft with the same MPAN and ground, unless it is `new`.
        """
        saved = save_case(
            self._workspace,
            case,
            portfolio,
            consumption,
            options,
            OtherRates(host_rates, estimate_rates)._asdict(),
            new=new,
        )
        pass_on(saved.warnings)
        return saved.case

    def amend(
        self,
        name: str,
        changes: CaseSource,
        *,
        portfolio: Source | None = None,
        consumption: Readings = None,
        note: str | None = None,
        options: ReadOptions | None = None,
    ) -> SavedCase:
        """Change some fields, or all of them from a case file, and price it again. Its marks stay."""
        saved = amend_case(self._workspace, name, changes, portfolio, consumption, options, {}, note)
        pass_on(saved.warnings)
        return saved.case

    def reopen(self, name: str, *, consumption: Readings = None) -> Dispute:
        """Investigate it again under today's rules and data, for its letter or case file. The register is unchanged."""
        claim = Register(self._workspace.trail).find(name).claim
        readings = saved_readings(claim) if consumption is None else consumption
        return prepared(self._workspace, claim.fields, saved_rows(claim), readings, None, claim.choices).run()

    def mark(
        self,
        name: str,
        mark: str,
        *,
        on: Day = None,
        amount: Decimal | float | str | None = None,
        note: str | None = None,
    ) -> SavedCase:
        """Record that it was sent, agreed, rejected, paid or withdrawn. Payments add up."""
        (saved,) = mark_cases(self._workspace, [name], mark, on, amount, note)
        pass_on(saved.warnings)
        return saved.case

    def undo(self, name: str, *, note: str | None = None) -> SavedCase:
        """Take back its last mark. Both stay in its history."""

        def plan(register: Register) -> list[CaseChange]:
            if not (found := register.find(name)).marks:
                raise InputError(f"{found.id} is a draft, so it has no mark to undo.")
            return [CaseChange(found.id, UNDONE, today(), note=read_note(note))]

        return store.change(writable(self._workspace).trail, plan).find(name).as_at(today())

    def get(self, name: str) -> SavedCase:
        return Register(self._workspace.trail).find(name).as_at(today())

    def cases(
        self,
        *,
        on: Day = None,
        state: str | None = None,
        overdue: bool = False,
        search: str | None = None,
    ) -> list[SavedCase]:
        """As they stood on a day (today by default): the longest overdue first, then in the order of saving.

        `search` is an MPAN in any form, or part of an id, MPAN, reference, customer, distributor or supplier.
        """
        day, wanted = read_day(on), state and one_of(state, STATES, "state")
        found = (each.as_at(day) for each in Register(self._workspace.trail).cases.values())
        chosen = [each for each in found if wanted in (None, each.state) and (each.days_overdue or not overdue)]
        return sorted(filter(matching(search or ""), chosen), key=lambda each: -(each.days_overdue or 0))

    def totals(self, *, on: Day = None) -> CaseTotals:
        """Claimed against recovered."""
        return totals_of(self.cases(on=on))
