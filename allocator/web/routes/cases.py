"""The register of cases."""

from decimal import Decimal
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Path, Query, Response
from pydantic import Field, StrictBool

from allocator.api import cases
from allocator.api.models.cases import CaseForm, CaseList, ChangedCase, MarkedCases, SavedCaseModel
from allocator.api.models.requests import StrictRequest
from allocator.api.output import table_bytes
from allocator.api.register import saving
from allocator.api.register.changes import Saved
from allocator.api.register.marking import mark_cases
from allocator.api.register.opening import open_case
from allocator.api.register.readings import as_described, kept_copies
from allocator.web import downloads
from allocator.web.bodies import BodyRoute
from allocator.web.problems import blaming, documented
from allocator.web.requests import EXAMPLE_DAY, Day, example
from allocator.web.routes.disputes import CHOICES, DisputeRequest
from allocator.web.service import RunningService, Service
from allocator.web.tables import tables_of

router = APIRouter(
    prefix="/cases", tags=["Register of cases"], route_class=BodyRoute, responses=documented(400, 404, 413, 415)
)

Name = Annotated[str, Path(max_length=64, description="A case's id, or its MPAN.", examples=["C-0001"])]
_MOST_MARKED = 10_000


class CaseQuery(StrictRequest):
    on: Day | None = Field(default=None, description="As they stood on this day. Default: today in the UK.")
    state: str | None = Field(default=None, max_length=20)
    overdue: bool = False
    search: str | None = Field(default=None, max_length=100, description="An MPAN, id, reference or party.")


class DownloadQuery(CaseQuery):
    format: Literal["csv", "xlsx"] = "csv"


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
    amount_gbp: Decimal | str | None = Field(default=None, description="Agreed or paid. A refund is positive.")


class MarksRequest(MarkRequest):
    model_config = example(case_ids=["C-0001"], mark="sent", on=EXAMPLE_DAY)

    case_ids: list[Annotated[str, Field(max_length=64)]] = Field(min_length=1, max_length=_MOST_MARKED)


def _changed(saved: Saved, *warnings: str) -> dict[str, Any]:
    return vars(saved.case) | {"next_marks": saved.case.next_marks, "warnings": [*saved.warnings, *warnings]}


def _listed(query: CaseQuery, service: Service) -> list[cases.SavedCase]:
    with blaming("query"):
        return cases.CaseRegister(service.workspace).cases(**query.model_dump(include=set(CaseQuery.model_fields)))


@router.post("", response_model=ChangedCase)
def save_case(request: SaveRequest, service: RunningService) -> Any:
    """Judge and price a case, and save it. A draft with the same MPAN and ground is replaced, so a retry is safe."""
    workspace, case = service.workspace, request.case.model_dump()
    with tables_of(service, request.files) as tables, blaming("case"):
        portfolio, readings = request.portfolio(tables), kept_copies(workspace, tables.readings(request) or [])
        choices = request.model_dump(include=CHOICES) | as_described(request.files, tables.inputs.consumption)
        saved = saving.save_case(workspace, case, portfolio, readings, tables.inputs.options, choices, request.new)
    return _changed(saved, *tables.warnings)


@router.get("", response_model=CaseList)
def list_cases(query: Annotated[CaseQuery, Query()], service: RunningService) -> Any:
    """The longest overdue first, with the totals of those listed."""
    totals = cases.totals_of(found := _listed(query, service))
    return {"cases": found, "totals": totals, "summary": cases.in_words(totals)}


@router.get("/download", response_class=Response, responses=downloads.documented("csv", "xlsx"))
def download_cases(query: Annotated[DownloadQuery, Query()], service: RunningService) -> Response:
    """The same list, as `duos cases list --out` writes it."""
    name = f"cases.{query.format}"
    return downloads.content(table_bytes(cases.case_rows(_listed(query, service)), name, cases.USER_TEXT), name)


@router.get("/{case_id}", response_model=SavedCaseModel)
def show_case(case_id: Name, service: RunningService) -> Any:
    """One case, with its fields and its history."""
    return cases.CaseRegister(service.workspace).get(case_id)


@router.get("/{case_id}/form", response_model=CaseForm)
def case_form(case_id: Name, service: RunningService) -> Any:
    """Its fields, rows and consumption. The id of a dispute's record in the trail will do too, saved or not."""
    opened, files = open_case(service.workspace, case_id), []
    for chosen, path in opened.readings:
        with path.open("rb") as content:
            files.append(chosen.model_copy(update={"id": service.kept.add(content, path.name)}))
    return vars(opened) | {"case": opened.fields, "files": files, **opened.others._asdict()}


@router.post("/{case_id}/amend", response_model=ChangedCase)
def amend_case(case_id: Name, request: AmendRequest, service: RunningService) -> Any:
    """Replace its fields and price it again. Its rows stay unless others come, and its readings unless files do."""
    workspace, case = service.workspace, request.case.model_dump()
    choices = request.model_dump(include=CHOICES, exclude_unset=True)
    with tables_of(service, request.files) as tables, blaming("case"):
        inputs, readings = tables.inputs, None
        portfolio = request.portfolio(tables) if request.rows or request.portfolio_file or inputs.portfolio else None
        if (sent := tables.readings(request)) or "files" in request.model_fields_set:
            readings = kept_copies(workspace, sent or [])
            choices |= as_described(request.files, inputs.consumption)
        saved = saving.amend_case(workspace, case_id, case, portfolio, readings, inputs.options, choices, request.note)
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


@router.post("/marks", response_model=MarkedCases)
def mark_several(request: MarksRequest, service: RunningService) -> Any:
    """Mark the cases that went in one letter: all of them, or none."""
    with blaming("mark"):
        saved = mark_cases(
            service.workspace, request.case_ids, request.mark, request.on, request.amount_gbp, request.note
        )
    return {"cases": [each.case for each in saved], "warnings": [text for each in saved for text in each.warnings]}
