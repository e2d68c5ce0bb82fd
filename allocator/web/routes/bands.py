"""The bands of a kept check's sites."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response
from pydantic import Field

from allocator.api import saved_bands
from allocator.api.models.checks import BandPage
from allocator.api.models.requests import StrictRequest
from allocator.api.saved_results import ResultFilter
from allocator.web import downloads
from allocator.web.bodies import BodyRoute
from allocator.web.problems import Refusal, documented
from allocator.web.requests import Day, example
from allocator.web.routes.portfolios import Paged, to_check, written
from allocator.web.service import RunningService, Service
from allocator.web.uploads import tasks
from allocator.web.uploads.jobs import JobId, Progress

router = APIRouter(tags=["Bands"], route_class=BodyRoute, responses=documented(404))

_KIND = "bands"


class BandsRequest(StrictRequest):
    model_config = example(window_to="2024-12-31")

    window_to: Day | None = Field(default=None, description="The last day of the banding window, if it is known.")


class BandsPageRequest(Paged):
    show: saved_bands.Listing = Field(default="banded", description="All, those that move, or errors and doubts.")


class BandsDownloadRequest(ResultFilter):
    format: Literal["csv", "xlsx", "parquet"] = "csv"


@router.post("/portfolios/{id}/bands", status_code=202, responses=documented(400, 413, 415, 429))
def start_bands(id: JobId, request: BandsRequest, service: RunningService) -> Progress:
    """Start `duos bands` on a kept check's files, with its day, rules and data. It is recorded as a run."""
    portfolio, options = to_check(service, service.kept.about(id).files, None)
    options = replace(options, window_to=request.window_to)
    with service.jobs.arriving(), service.jobs.new(_KIND) as job:
        service.jobs.start(job, partial(tasks.band_portfolio, service.kept.check(id).folder, portfolio, options))
    return Progress.model_validate(job)


@router.get("/bands/{id}")
def bands_progress(id: JobId, service: RunningService) -> Progress:
    """How far the banding has got."""
    return Progress.model_validate(service.jobs.find(id, _KIND))


@router.delete("/bands/{id}", status_code=204)
def stop_bands(id: JobId, service: RunningService) -> None:
    """Stop the banding."""
    service.jobs.drop(service.jobs.find(id, _KIND))


@router.get("/portfolios/{id}/bands", responses=documented(409))
def portfolio_bands(id: JobId, service: RunningService, request: Annotated[BandsPageRequest, Query()]) -> BandPage:
    """A page of the sites whose results pass the filter, each with its history and the limits."""
    folder, mpans = _banded(id, service) / tasks.BANDS, service.kept.check(id).mpans(request)
    return saved_bands.page(folder, mpans, request.show, request.offset, request.limit)


@router.get(
    "/portfolios/{id}/bands/download",
    response_class=Response,
    responses=downloads.documented("csv", "xlsx", "parquet") | documented(409, 429),
)
async def download_bands(
    id: JobId, service: RunningService, request: Annotated[BandsDownloadRequest, Query()]
) -> Response:
    """The same sites, as `duos bands --out` writes them."""
    return await written(service, f"bands.{request.format}", partial(tasks.write_bands, _banded(id, service), request))


def _banded(id: str, service: Service) -> Path:
    folder = service.kept.check(id).folder
    if not (folder / tasks.BANDS).is_dir():
        raise Refusal(409, "The bands of this check have not been worked out yet.")
    return folder
