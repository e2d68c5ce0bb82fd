"""The claims and the bill of a kept portfolio, or of those of its MPANs that pass a filter."""

from dataclasses import replace
from functools import partial
from typing import Annotated, Literal

from fastapi import APIRouter, Response
from pydantic import Field, StrictBool

from allocator.api.dispute import OtherRates
from allocator.api.models.money import BillOutcome, ClaimsOutcome
from allocator.api.models.requests import Requester, StrictRequest
from allocator.api.saved_results import ResultFilter
from allocator.core.days import read_day
from allocator.web import downloads
from allocator.web.bodies import BodyRoute
from allocator.web.problems import Refusal, blaming, documented
from allocator.web.requests import Day, Span
from allocator.web.service import RunningService, Service
from allocator.web.tables import Files, WithOtherRates
from allocator.web.uploads import money
from allocator.web.uploads.jobs import JobId, Progress
from allocator.web.uploads.worker import Task

router = APIRouter(tags=["Money"], route_class=BodyRoute, responses=documented(404))

_STARTS = documented(400, 413, 415, 429)
_CLAIMS, _BILL = "claims", "bill"


class OfFiles(WithOtherRates):
    files: Files
    checked: str | None = Field(default=None, max_length=64, description="A check of it, whose banding window holds.")
    filter: ResultFilter = Field(default=ResultFilter(), description="Only the MPANs of that check that pass it.")

    def priced(self, service: Service) -> money.Priced:
        filtered = self.filter.model_dump(exclude_none=True)
        if filtered and not self.checked:
            raise Refusal(422, "A filter needs the check whose results it cuts.", "checked")
        with blaming("files"):
            inputs = service.kept.inputs(self.files)
        if (check := service.kept.find(self.checked or "")) and check.window_to:
            # Without a window, consumption is only priced.
            history = (*inputs.options.consumption, *inputs.consumption)
            inputs = replace(inputs, options=replace(inputs.options, window_to=check.window_to, consumption=history))
        only = service.kept.mpans(self.checked, self.filter) if self.checked and filtered else None
        return money.Priced(self.files, inputs, only, OtherRates(self.host_rates, self.estimate_rates))


class SharedFields(StrictRequest):
    """The fields that all the cases share, as in a case."""

    requester: Requester = "customer"
    requester_name: str | None = None
    customer: str | None = None
    reference: str | None = None
    letter_of_authority: StrictBool = False
    supplier_acknowledged: StrictBool = False
    evidence: Annotated[list[str], Field(max_length=100)] = []
    backdating_justification: str | None = None


class ClaimsJob(OfFiles):
    on: Day | None = Field(default=None, description="The day of the request. Default: today in the UK.")
    details: SharedFields = SharedFields()
    make: money.Making = Field(default="list", description="Besides the list: letters and case files, or saved cases.")
    most: int | None = Field(default=None, ge=1, le=1_000_000, description="Write or save only so many, largest first.")
    replace_drafts: StrictBool = Field(default=False, description="Amend drafts with the same MPAN and ground.")


class BillJob(Span, OfFiles):
    as_registered: StrictBool = Field(default=False, description="Bill on the registered LLFC, as an invoice would.")


class ClaimsProgress(Progress):
    outcome: ClaimsOutcome | None


class BillProgress(Progress):
    outcome: BillOutcome | None


@router.post("/claim-lists", status_code=202, responses=_STARTS)
def start_claims(request: ClaimsJob, service: RunningService) -> ClaimsProgress:
    """Start pricing every wrong or doubtful MPAN."""
    given = request.priced(service)
    if not given.inputs.portfolio:
        raise Refusal(422, "Give a portfolio.", "files")
    asked = money.ClaimsAsked(
        read_day(request.on), **request.model_dump(include={"details", "make", "most", "replace_drafts"})
    )
    task = partial(money.work_claims, given, given.inputs.portfolio, asked)
    return ClaimsProgress.model_validate(_started(service, _CLAIMS, task))


@router.get("/claim-lists/{id}")
def claims_progress(id: JobId, service: RunningService) -> ClaimsProgress:
    """How far the work has got and, at the end, the largest and the most urgent claims."""
    return ClaimsProgress.model_validate(service.jobs.find(id, _CLAIMS))


@router.delete("/claim-lists/{id}", status_code=204)
def drop_claims(id: JobId, service: RunningService) -> None:
    """Stop the work, and delete its files. What was recorded or saved stays."""
    service.jobs.drop(service.jobs.find(id, _CLAIMS))


@router.get("/claim-lists/{id}/download", response_class=Response, responses=downloads.documented("xlsx", "zip"))
def download_claims(id: JobId, service: RunningService, file: Literal["claims", "papers"] = "claims") -> Response:
    """Every claim as a workbook, or the letters and case files as a zip."""
    return _file(service, id, _CLAIMS, "papers.zip" if file == "papers" else "claims.xlsx")


@router.post("/bills", status_code=202, responses=_STARTS)
def start_bill(request: BillJob, service: RunningService) -> BillProgress:
    """Start billing a portfolio or a supplier's aggregated totals, and checking any invoices against the bill."""
    given = request.priced(service)
    if bool(given.inputs.portfolio) == bool(given.inputs.totals):
        raise Refusal(422, "Give a portfolio or a supplier's aggregated totals, and not both.", "files")
    if given.inputs.totals and (given.inputs.consumption or request.estimate_rates or given.only is not None):
        raise Refusal(422, "Aggregated totals take no consumption, no filter and no other network's rates.", "files")
    task = partial(money.work_bill, given, request.first, request.to, request.as_registered)
    return BillProgress.model_validate(_started(service, _BILL, task))


@router.get("/bills/{id}")
def bill_progress(id: JobId, service: RunningService) -> BillProgress:
    """How far the work has got and, at the end, the total and the first rows of each table."""
    return BillProgress.model_validate(service.jobs.find(id, _BILL))


@router.delete("/bills/{id}", status_code=204)
def drop_bill(id: JobId, service: RunningService) -> None:
    """Stop the work, and delete its files. A run that was recorded stays in the audit trail."""
    service.jobs.drop(service.jobs.find(id, _BILL))


@router.get("/bills/{id}/download", response_class=Response, responses=downloads.documented("xlsx"))
def download_bill(
    id: JobId, service: RunningService, file: Literal["lines", "problems", "peaks", "differences"] = "lines"
) -> Response:
    """One of its tables in full, as a workbook."""
    return _file(service, id, _BILL, f"{file}.xlsx")


def _started(service: Service, kind: str, task: Task) -> object:
    with service.jobs.arriving(), service.jobs.new(kind) as job:
        service.jobs.start(job, task)
    return job


def _file(service: Service, id: str, kind: str, name: str) -> Response:
    if not (path := service.jobs.find(id, kind).folder / name).exists():
        raise Refusal(404, "That work has made no such file.", "file")
    return downloads.file(path)
