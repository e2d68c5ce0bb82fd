"""Checking an uploaded portfolio."""

import asyncio
from dataclasses import replace
from functools import partial
from typing import Annotated, Literal

from fastapi import APIRouter, File, Form, Query, Response, UploadFile
from pydantic import Field
from starlette.background import BackgroundTask
from starlette.concurrency import run_in_threadpool

from allocator.api import saved_results
from allocator.api.models.results import Page, Totals
from allocator.api.options import checking_mode, read_options
from allocator.core.days import read_day
from allocator.web import downloads
from allocator.web.bodies import BodyRoute, form_of
from allocator.web.limits import MAX_PAGE
from allocator.web.problems import Refusal, blaming, documented
from allocator.web.requests import Day
from allocator.web.service import RunningService, Service
from allocator.web.uploads import worker
from allocator.web.uploads.folders import keep_all
from allocator.web.uploads.jobs import Job, JobId, Progress

router = APIRouter(prefix="/portfolios", tags=["Uploads"], route_class=BodyRoute, responses=documented(404))

_KIND = "portfolio"
_RESULT_FILES = downloads.documented("csv", "xlsx", "parquet")
_FORM = form_of(("file", "on", "registration", "sheet", "decimal", "dates", "encoding"), ("join", "column", "keep"))


class PortfolioProgress(Progress):
    outcome: Totals | None


class PageRequest(saved_results.ResultFilter):
    order: saved_results.Order = Field(default="worst", description="By verdict and then money, or as in the file.")
    offset: int = Field(default=0, ge=0, le=1_000_000_000)
    limit: int = Field(default=50, ge=1, le=MAX_PAGE)


class DownloadRequest(saved_results.ResultFilter):
    format: Literal["csv", "xlsx", "parquet"] = "csv"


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
        task = partial(worker.check_portfolio, first, read_day(on), checking_mode(registration), options)
        service.jobs.start(job, task)
    return PortfolioProgress.model_validate(job)


@router.get("/{id}")
def portfolio_progress(id: JobId, service: RunningService) -> PortfolioProgress:
    """How far the check has got and, at the end, its totals."""
    return PortfolioProgress.model_validate(service.jobs.find(id, _KIND))


@router.delete("/{id}", status_code=204)
def drop_portfolio(id: JobId, service: RunningService) -> None:
    """Stop the check, and delete the upload and its results. A run that was recorded stays in the audit trail."""
    service.jobs.drop(service.jobs.find(id, _KIND))


@router.get("/{id}/results", responses=documented(409))
def portfolio_results(id: JobId, service: RunningService, request: Annotated[PageRequest, Query()]) -> Page:
    """A page of the results."""
    total, rows = saved_results.page(_done(id, service).folder, request, request.order, request.offset, request.limit)
    return Page.model_validate({"total": total, "results": rows})


@router.get("/{id}/download", response_class=Response, responses=_RESULT_FILES | documented(409, 429))
async def download_results(
    id: JobId, service: RunningService, request: Annotated[DownloadRequest, Query()]
) -> Response:
    """The results that pass the filter, as `duos check --out` writes them."""
    name, jobs = f"results.{request.format}", service.jobs
    task = partial(worker.write_results, _done(id, service).folder, request, name)
    with jobs.arriving(), jobs.new("download") as job:
        await run_in_threadpool(jobs.start, job, task)
    return await _written(job, name, BackgroundTask(jobs.drop, job))


@router.get("/{id}/report", response_class=Response, responses=downloads.documented("html", "xlsx") | documented(409))
async def download_report(id: JobId, service: RunningService, format: Literal["html", "xlsx"] = "html") -> Response:
    """The compliance report of the same run. The workbook is written last, so it may be waited for."""
    job = _done(id, service)
    return downloads.file(job.folder / "report.html") if format == "html" else await _written(job, "report.xlsx")


def _done(id: str, service: Service) -> Job:
    job = service.jobs.find(id, _KIND)
    if job.state != "done":
        raise Refusal(409, job.error or "The file is still being checked.", "id")
    return job


async def _written(job: Job, name: str, afterwards: BackgroundTask | None = None) -> Response:
    await asyncio.wait([asyncio.wrap_future(job.future)])
    if not (job.folder / name).exists():
        raise Refusal(409, job.error or "The upload was deleted meanwhile.", "id")
    return downloads.file(job.folder / name, afterwards)
