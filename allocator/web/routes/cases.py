"""The register of cases."""

from decimal import Decimal
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Path, Query
from pydantic import Field, StrictBool

from allocator.api import cases
from allocator.api.models.cases import CaseList, ChangedCase, SavedCaseModel
from allocator.api.models.requests import StrictRequest
from allocator.api.register import saving
from allocator.api.register.changes import Saved
from allocator.api.register.marking import mark_cases
from allocator.web.bodies import BodyRoute
from allocator.web.problems import blaming, documented
from allocator.web.requests import EXAMPLE_DAY, Day, example
from allocator.web.routes.money import DisputeRequest
from allocator.web.service import RunningService
from allocator.web.tables import tables_of

router = APIRouter(
    prefix="/cases", tags=["Register of cases"], route_class=BodyRoute, responses=documented(400, 404, 413, 415)
)

Name = Annotated[str, Path(max_length=64, description="A case's id, or its MPAN.", examples=["C-0001"])]
_CHOICES = {"host_rates", "estimate_rates", "clock", "stamp", "channel"}


class CaseQuery(StrictRequest):
    on: Day | None = Field(default=None, description="As they stood on this day. Default: today in the UK.")
    state: str | None = Field(default=None, max_length=20)
    overdue: bool = False


class SaveRequest(DisputeRequest):
    new: StrictBool = Field(default=False, description="Even if the MPAN has a case on this ground.")


class NoteRequest(StrictRequest):
    model_config = example(note="Their reference is 4471.")

    note: str | None = None


class AmendRequest(DisputeRequest):
    note: str | None = None


class MarkRequest(NoteRequest):
    model_config = example(mark="sent", on=EXAMPLE_DAY)

    mark: Literal["sent", "agreed", "rejected", "paid", "withdrawn"]
    on: Day | None = Field(default=None, description="The day that it happened. Default: today in the UK.")
    amount_gbp: Decimal | None = Field(default=None, description="Agreed or paid. A refund is positive.")


def _changed(saved: Saved, *warnings: str) -> dict[str, Any]:
    return vars(saved.case) | {"warnings": [*saved.warnings, *warnings]}


@router.post("", response_model=ChangedCase)
def save_case(request: SaveRequest, service: RunningService) -> Any:
    """Judge and price a case, and save it. A draft with the same MPAN and ground is replaced, so a retry is safe."""
    case, choices = request.case.model_dump(), request.model_dump(include=_CHOICES)
    with tables_of(service) as tables, blaming("case"):
        portfolio, readings = request.portfolio(tables), tables.readings(request)
        saved = saving.save_case(service.workspace, case, portfolio, readings, None, choices, request.new)
    return _changed(saved, *tables.warnings)


@router.get("", response_model=CaseList)
def list_cases(query: Annotated[CaseQuery, Query()], service: RunningService) -> Any:
    """The longest overdue first, with the totals of those listed."""
    with blaming("query"):
        found = cases.CaseRegister(service.workspace).cases(**query.model_dump())
    return {"cases": found, "totals": cases.totals_of(found)}


@router.get("/{case_id}", response_model=SavedCaseModel)
def show_case(case_id: Name, service: RunningService) -> Any:
    """One case, with its fields and its history."""
    return cases.CaseRegister(service.workspace).get(case_id)


@router.post("/{case_id}/amend", response_model=ChangedCase)
def amend_case(case_id: Name, request: AmendRequest, service: RunningService) -> Any:
    """Replace its fields and price it again. With neither rows nor portfolio_file, the saved rows are used."""
    case, choices = request.case.model_dump(), request.model_dump(include=_CHOICES, exclude_unset=True)
    with tables_of(service) as tables, blaming("case"):
        portfolio = request.portfolio(tables) if request.rows or request.portfolio_file else None
        readings = tables.readings(request) or None
        saved = saving.amend_case(service.workspace, case_id, case, portfolio, readings, None, choices, request.note)
    return _changed(saved, *tables.warnings)


@router.post("/{case_id}/mark", response_model=ChangedCase)
def mark_case(case_id: Name, request: MarkRequest, service: RunningService) -> Any:
    """Record that it was sent, agreed, rejected, paid or withdrawn. Payments add up, so look before you retry one."""
    with blaming("mark"):
        (saved,) = mark_cases(service.workspace, [case_id], request.mark, request.on, request.amount_gbp, request.note)
    return _changed(saved)


@router.post("/{case_id}/undo", response_model=SavedCaseModel)
def undo_mark(case_id: Name, request: NoteRequest, service: RunningService) -> Any:
    """Take back its last mark."""
    return cases.CaseRegister(service.workspace).undo(case_id, note=request.note)
