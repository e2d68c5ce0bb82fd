"""Checking a portfolio, uploaded or kept, and what is asked of its results."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

from fastapi import APIRouter, File, Form, Query, Response, UploadFile
from pydantic import Field, StrictBool
from starlette.background import BackgroundTask
from starlette.concurrency import run_in_threadpool

from allocator import ReadOptions
from allocator.api import saved_results
from allocator.api.chosen_files import ChosenFile
from allocator.api.common import read_span
from allocator.api.imports import data_stamp
from allocator.api.models.checks import Change, Comparison, EarlierRun, FilteredTotals
from allocator.api.models.requests import StrictRequest
from allocator.api.models.results import Page, Totals
from allocator.api.options import checking_mode, read_options
from allocator.api.saved_checks import ReportChoices, SavedCheck
from allocator.api.saved_results import ResultFilter
from allocator.api.workspace import Workspace
from allocator.core.days import read_day
from allocator.web import downloads
from allocator.web.bodies import BodyRoute, form_of
from allocator.web.limits import MAX_FILES, MAX_PAGE
from allocator.web.problems import Refusal, blaming, documented
from allocator.web.requests import EXAMPLE_DAY, Day, example
from allocator.web.routes.files import EXAMPLE_FILE
from allocator.web.service import RunningService, Service
from allocator.web.uploads import tasks
from allocator.web.uploads.folders import keep_all
from allocator.web.uploads.jobs import JobId, Progress
from allocator.web.uploads.kept import KeptCheck
from allocator.web.uploads.worker import Notify

router = APIRouter(prefix="/portfolios", tags=["Uploads"], route_class=BodyRoute, responses=documented(404))

_KIND = "portfolio"
_RESULT_FILES = downloads.documented("csv", "xlsx", "parquet")
_REPORT_FILES = downloads.documented("html", "xlsx")
_FORM = form_of(("file", "on", "registration", "sheet", "decimal", "dates", "encoding"), ("join", "column", "keep"))


class PortfolioProgress(Progress):
    outcome: Totals | None


class KeptCheckRequest(StrictRequest):
    model_config = example(files=[EXAMPLE_FILE], on=EXAMPLE_DAY)

    files: list[ChosenFile] = Field(min_length=1, max_length=MAX_FILES)
    on: Day | None = Field(default=None, description="Default: today in the UK.")
    registration: StrictBool = False
    window_to: Day | None = Field(default=None, description="The last day of the banding window, if it is known.")


class Paged(ResultFilter):
    offset: int = Field(default=0, ge=0, le=1_000_000_000)
    limit: int = Field(default=50, ge=1, le=MAX_PAGE)


class PageRequest(Paged):
    order: saved_results.Order = Field(default="worst", description="By verdict and then money, or as in the file.")


class ChangesRequest(Paged):
    compare: str = Field(max_length=64, description="The earlier run's id.")
    change: Change | None = None


class DownloadRequest(ResultFilter):
    format: Literal["csv", "xlsx", "parquet"] = "csv"


class ReportRequest(ResultFilter):
    format: Literal["html", "xlsx"] = "html"
    title: str | None = Field(default=None, max_length=200)
    compare: str | None = Field(default=None, max_length=64, description="An earlier run's id.")
    first: Day | None = Field(
        default=None, alias="from", description="Of a kept check: also cover the period from this day to its own."
    )


@router.post("", status_code=202, dependencies=[_FORM], responses=documented(400, 413, 415, 429))
def upload_portfolio(
    service: RunningService,
    file: Annotated[UploadFile, File(description="CSV, XLSX, Parquet or JSON.")],
    join: Annotated[list[UploadFile] | None, File(max_length=8, description="Further columns, by MPAN.")] = None,
    on: Annotated[Day | None, Form(description="Default: today in the UK.")] = None,
    registration: Annotated[bool, Form()] = False,
    sheet: Annotated[str | None, Form(max_length=100)] = None,
    column: Annotated[list[str] | None, Form(max_length=100, description="NAME=HEADER")] = None,
    keep: Annotated[list[str] | None, Form(max_length=100, description="Headers to carry into downloads.")] = None,
    decimal: Annotated[Literal[".", ","] | None, Form()] = None,
    dates: Annotated[Literal["day-first", "month-first"] | None, Form()] = None,
    encoding: Annotated[str | None, Form(max_length=40, pattern=r"^[\w-]*$")] = None,
) -> PortfolioProgress:
    """Start checking a file. The fields are the options of `duos check`."""
    with blaming("encoding"):
        read_options(encoding=encoding)
    with service.jobs.new(_KIND) as job, blaming("column"):
        first, *joined = keep_all([file, *(join or ())], job.folder)
        options = read_options(sheet=sheet, column=column, join=joined, decimal=decimal, dates=dates, encoding=encoding)
        with blaming("keep"):
            options = replace(options, keep=tuple(keep or ()))
        job.name = first.name
        task = partial(tasks.check_portfolio, first, read_day(on), checking_mode(registration), options, None)
        service.jobs.start(job, task)
    return PortfolioProgress.model_validate(job)


@router.post("/kept", status_code=202, responses=documented(400, 413, 415, 429))
def check_kept_files(request: KeptCheckRequest, service: RunningService) -> PortfolioProgress:
    """Start checking kept files. The results are kept too, over restarts, until they are deleted."""
    portfolio, options = to_check(service, request.files, request.window_to)
    with service.jobs.arriving(), service.jobs.new(_KIND) as job:
        job.name = portfolio.name
        asked = request.model_dump(exclude={"on"}) | {"name": job.name, "stamp": data_stamp(service.workspace)}
        keeping = service.kept.place_for(job.id), asked
        mode = checking_mode(request.registration)
        service.jobs.start(job, partial(tasks.check_portfolio, portfolio, read_day(request.on), mode, options, keeping))
    return PortfolioProgress.model_validate(job)


@router.get("/kept")
def kept_checks(service: RunningService) -> list[KeptCheck]:
    """The checks that are kept, the latest first."""
    return service.kept.checks()


@router.get("/kept/{id}")
def kept_check(id: JobId, service: RunningService) -> KeptCheck:
    """What a kept check was asked, and its totals."""
    return service.kept.about(id)


@router.get("/{id}")
def portfolio_progress(id: JobId, service: RunningService) -> PortfolioProgress:
    """How far the check has got and, at the end, its totals."""
    if kept := service.kept.find(id):
        ended = {"state": "done", "stage": "Done", "done": kept.outcome.mpans, "total": kept.outcome.mpans}
        return PortfolioProgress.model_validate(dict(kept) | ended | {"error": None})
    return PortfolioProgress.model_validate(service.jobs.find(id, _KIND))


@router.delete("/{id}", status_code=204)
def drop_portfolio(id: JobId, service: RunningService) -> None:
    """Stop the check, and delete the upload and its results. A run that was recorded stays in the audit trail."""
    if service.jobs.held(id, _KIND) or not service.kept.find(id):
        service.jobs.drop(service.jobs.find(id, _KIND))
    if service.kept.find(id):
        service.kept.remove_check(id)


@router.get("/{id}/results", responses=documented(409))
def portfolio_results(id: JobId, service: RunningService, request: Annotated[PageRequest, Query()]) -> Page:
    """A page of the results."""
    total, rows = saved_results.page(_done(id, service).folder, request, request.order, request.offset, request.limit)
    return Page.model_validate({"total": total, "results": rows})


@router.get("/{id}/totals", responses=documented(409))
def portfolio_totals(id: JobId, service: RunningService, wanted: Annotated[ResultFilter, Query()]) -> FilteredTotals:
    """The counts and pounds of the results that pass the filter."""
    return _done(id, service).totals(wanted)


@router.get("/{id}/earlier", responses=documented(409))
def earlier_runs(id: JobId, service: RunningService) -> list[EarlierRun]:
    """The last 50 other runs in the audit trail that the check can be compared with."""
    return _done(id, service).earlier_runs()


@router.get("/{id}/changes", responses=documented(409))
def portfolio_changes(id: JobId, service: RunningService, request: Annotated[ChangesRequest, Query()]) -> Comparison:
    """What is new, fixed and still open since an earlier run, among the results that pass the filter."""
    return _done(id, service).compared(request, request.compare, request.change, request.offset, request.limit)


@router.get("/{id}/download", response_class=Response, responses=_RESULT_FILES | documented(409, 429))
async def download_results(
    id: JobId, service: RunningService, request: Annotated[DownloadRequest, Query()]
) -> Response:
    """The results that pass the filter, as `duos check --out` writes them."""
    task = partial(tasks.write_results, _done(id, service).folder, request)
    return await written(service, f"results.{request.format}", task)


@router.get("/{id}/report", response_class=Response, responses=_REPORT_FILES | documented(409, 429))
async def download_report(id: JobId, service: RunningService, request: Annotated[ReportRequest, Query()]) -> Response:
    """The compliance report of the results that pass the filter. A period's decisions are recorded as a run."""
    check, period = _done(id, service), None
    if request.first:
        with blaming("from"):
            read_span(request.first, check.whole.on)
        about = service.kept.about(id)
        period = request.first, *await run_in_threadpool(to_check, service, about.files, about.window_to)
    task = partial(tasks.write_report, check.folder, request, ReportChoices(request.title, request.compare, period))
    return await written(service, f"report.{request.format}", task)


def to_check(service: Service, files: list[ChosenFile], window_to: date | None) -> tuple[Path, ReadOptions]:
    """The portfolio among kept files, and its options. Any consumption is its sites' history."""
    inputs = service.kept.inputs(files)
    if not inputs.portfolio or inputs.invoices or inputs.totals:
        raise Refusal(422, "A check takes a portfolio, with any further columns, consumption and capacities.", "files")
    history = (*inputs.options.consumption, *inputs.consumption)
    return inputs.portfolio, replace(inputs.options, consumption=history, window_to=window_to)


async def written(service: Service, name: str, task: Callable[[str, Workspace, Path, Notify], None]) -> Response:
    """The file that a task writes under this name. It is deleted once it has been sent."""
    job = await service.jobs.finished("download", partial(task, name))
    return downloads.file(job.folder / name, BackgroundTask(service.jobs.drop, job))


def _done(id: str, service: Service) -> SavedCheck:
    if service.kept.find(id):
        return service.kept.check(id)
    job = service.jobs.find(id, _KIND)
    if job.state != "done":
        raise Refusal(409, job.error or "The file is still being checked.", "id")
    return SavedCheck(job.folder / tasks.CHECK, service.workspace)
