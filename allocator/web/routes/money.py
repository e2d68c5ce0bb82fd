"""Charges and disputes."""

from pathlib import Path
from typing import Annotated, Any

from fastapi import APIRouter, Response
from pydantic import Field, StrictBool

from allocator.api.case_starts import start_case
from allocator.api.charges import compute_charges
from allocator.api.claims import ReadingOptions, find_claims
from allocator.api.dispute import OtherRates, check_case, investigate
from allocator.api.models.money import Bill, ClaimList, DisputeModel, Documents, DraftModel
from allocator.api.models.requests import Ground, Requester, StrictRequest, describe_case
from allocator.api.pinned import PinnedWorkspace
from allocator.core.days import read_day
from allocator.web.bodies import BodyRoute
from allocator.web.problems import Refusal, blaming, documented
from allocator.web.requests import EXAMPLE_DAY, EXAMPLE_ROW, Day, Row, Span, ValidMpan, example
from allocator.web.service import Key, RunningService, recorded_once
from allocator.web.tables import File, History, Tables, WithReadings, tables_of

router = APIRouter(tags=["Money"], route_class=BodyRoute, responses=documented(400, 413, 415))

_READING = {"mpan": EXAMPLE_ROW["mpan"], "start_utc": "2025-06-02T16:00Z", "import_kwh": 41.5, "import_kvarh": 9}


class ChargesRequest(Span, WithReadings):
    model_config = example(**{"from": "2025-06-01"}, to="2025-06-30", rows=[EXAMPLE_ROW], consumption=[_READING])

    rows: History
    as_registered: StrictBool = Field(default=False, description="Bill on the registered LLFC, as an invoice would.")
    ldno: StrictBool = Field(default=False, description="Bill the host's charges to an embedded network.")


@router.post("/charges", responses=documented(409))
def charges(request: ChargesRequest, service: RunningService, response: Response, key: Key = None) -> Bill:
    """Allocate each MPAN over the days, and bill it by month and component."""
    choices = request.model_dump(
        include={"as_registered", "host_rates", "estimate_rates", "ldno", "clock", "stamp", "channel"}
    )

    def job(workspace: PinnedWorkspace) -> Bill:
        with tables_of(service) as tables:
            portfolio, readings = tables.rows(request.rows), tables.readings(request)
            bill = compute_charges(portfolio, readings, request.first, request.to, workspace=workspace, **choices)
        totals = {"total_gbp": bill.total_gbp, "status": bill.status, "warnings": tables.warnings + bill.warnings}
        return Bill.model_validate({"lines": bill.lines.to_dicts(), "problems": bill.problems.to_dicts(), **totals})

    return recorded_once(service, key, request, response, job)


_EXAMPLE_CASE = {
    "mpan": EXAMPLE_ROW["mpan"],
    "requested": "2025-11-14",
    "requester": "customer",
    "ground": "voltage",
    "explanation": "Metered at 400 V, billed as HV.",
    "incorrect_since": "2025-04-01",
    "backdating_justification": "The connection agreement has always said LV.",
    "correction": {"voltage": "LV"},
}


class Case(StrictRequest):
    """The fields of a case file, but for those that name files."""

    model_config = {"json_schema_extra": describe_case}  # type: ignore[typeddict-item]

    mpan: ValidMpan
    requested: Day
    requester: Requester
    ground: Ground
    letter_of_authority: StrictBool = False
    supplier_acknowledged: StrictBool = False
    band_unresolved: StrictBool = False
    explanation: str | None = None
    incorrect_since: Day | None = None
    backdating_justification: str | None = None
    back_to_limit: StrictBool = False
    correction: Row = {}
    what_if: StrictBool = False
    invoiced: Row = {}
    evidence: Annotated[list[str], Field(max_length=100)] = []
    reference: str | None = None
    customer: str | None = None
    site: str | None = None
    requester_name: str | None = None


class Registered(StrictRequest):
    rows: History | None = Field(default=None, description="The states as registered. Or give portfolio_file.")
    portfolio_file: File | None = None

    def portfolio(self, tables: Tables) -> Path:
        if self.rows and not self.portfolio_file:
            return tables.rows(self.rows)
        if self.portfolio_file and not self.rows:
            return tables.file("portfolio_file", self.portfolio_file)
        raise Refusal(422, "Give either rows or portfolio_file.", "rows")


class DisputeRequest(Registered, WithReadings):
    model_config = example(case=_EXAMPLE_CASE, rows=[EXAMPLE_ROW | {"voltage": "HV"}])

    case: Case
    documents: StrictBool = Field(default=False, description="Add the case file, the draft request and the pictures.")


class DraftRequest(Registered):
    model_config = example(mpan=EXAMPLE_ROW["mpan"], on=EXAMPLE_DAY, rows=[EXAMPLE_ROW])

    mpan: ValidMpan
    on: Day | None = Field(default=None, description="The day of the request. Default: today in the UK.")


@router.post("/dispute", response_model=DisputeModel, responses=documented(409))
def dispute(request: DisputeRequest, service: RunningService, response: Response, key: Key = None) -> Any:
    """Who must hear a disputed charge, whether the request is complete, how far back it goes, and the money."""
    case, choices = (
        request.case.model_dump(),
        request.model_dump(include={"host_rates", "estimate_rates", "clock", "stamp", "channel"}),
    )
    with blaming("case"):
        check_case(case, request.case.requested, service.workspace)

    def job(workspace: PinnedWorkspace) -> Any:
        with tables_of(service) as tables:
            portfolio, readings = request.portfolio(tables), tables.readings(request)
            found = investigate(case, portfolio=portfolio, consumption=readings, workspace=workspace, **choices)
        answer = DisputeModel.model_validate(found.to_dict())
        answer.warnings += tables.warnings
        if request.documents:
            answer.documents = Documents(**{name: getattr(found, name)() for name in Documents.model_fields})
        return answer

    return recorded_once(service, key, request, response, job)


class ClaimsRequest(Registered, WithReadings):
    model_config = example(on=EXAMPLE_DAY, rows=[EXAMPLE_ROW])

    on: Day | None = Field(default=None, description="The day of the request. Default: today in the UK.")


@router.post("/claims", responses=documented(409))
def claims(request: ClaimsRequest, service: RunningService, response: Response, key: Key = None) -> ClaimList:
    """What every wrong or doubtful MPAN is worth, backdated to its limit, the largest first."""
    said = ReadingOptions(request.clock, request.stamp, request.channel)
    others = OtherRates(**request.model_dump(include=set(OtherRates._fields)))

    def job(workspace: PinnedWorkspace) -> ClaimList:
        with tables_of(service) as tables:
            portfolio, readings = request.portfolio(tables), tables.readings(request)
            found = find_claims(portfolio, read_day(request.on), readings, None, others, said, None, workspace)
        warnings = tables.warnings + found.warnings
        return ClaimList.model_validate({"claims": found.rows.to_dicts(), "warnings": warnings})

    return recorded_once(service, key, request, response, job)


@router.post("/dispute/draft", response_model=DraftModel)
def draft_case(request: DraftRequest, service: RunningService) -> Any:
    """Suggest a case's ground, explanation and first day from what a check finds. Nothing is recorded."""
    with tables_of(service) as tables:
        return start_case(request.portfolio(tables), request.mpan, on=request.on, workspace=service.workspace)
