"""Published workbooks and Market Domain Data: importing them, and what is held."""

from decimal import Decimal
from functools import partial
from typing import Annotated, Any, Literal

from fastapi import APIRouter, File, Form, Path, Query, UploadFile
from pydantic import Field

from allocator.api import imports, schedules
from allocator.api.coverage import publishers, schedule_coverage
from allocator.api.models.published import ChangedImports, HeldImport, Holdings, ImportedModel, ListingModel, Publisher
from allocator.api.models.requests import SECTION_PATTERN, StrictRequest
from allocator.api.pinned import PinnedWorkspace
from allocator.web.bodies import BodyRoute, form_of
from allocator.web.limits import MAX_ROWS
from allocator.web.problems import blaming, documented
from allocator.web.requests import EXAMPLE_DAY, Day
from allocator.web.service import RunningService
from allocator.web.uploads import importing
from allocator.web.uploads.folders import keep_all
from allocator.web.uploads.jobs import JobId, Progress

router = APIRouter(tags=["Published data"], route_class=BodyRoute)

_KIND = "import"
_FORM = form_of(("distributor", "gsp_group", "overrule"), ("files",))
_UPDATE_FORM = form_of((), ("distributor", "year"))
_MULTIPART = "multipart/form-data"


class ImportOutcome(ImportedModel):  # type: ignore[misc]
    notes: list[str] = Field(default=[], description="What an update's source lacks, and where else to get it.")
    question: str | None = Field(default=None, description="Why nothing was imported, if `overrule` was false.")


class ImportProgress(Progress):
    outcome: ImportOutcome | None


@router.post("/imports", status_code=202, dependencies=[_FORM], responses=documented(400, 413, 415, 429))
def upload_published_data(
    service: RunningService,
    files: Annotated[list[UploadFile], File(description="Workbooks, MDD tables, and zips of them.")],
    distributor: Annotated[str | None, Form(max_length=100, description="Where a workbook does not say.")] = None,
    gsp_group: Annotated[str | None, Form(max_length=100, description="Where a workbook does not say.")] = None,
    overrule: Annotated[bool, Form(description="Those two also overrule a workbook that is sent alone.")] = True,
) -> ImportProgress:
    """Start an import. It takes effect all at once, when it ends."""
    with service.jobs.new(_KIND) as job:
        kept = keep_all(files, job.folder)
        job.name = kept[0].name if len(kept) == 1 else f"{len(kept):,} files"
        service.jobs.start(job, partial(importing.import_files, kept, distributor, gsp_group, overrule))
    return ImportProgress.model_validate(job)


@router.post("/updates", status_code=202, dependencies=[_UPDATE_FORM], responses=documented(400, 413, 415, 429))
def update_published_data(
    service: RunningService,
    distributor: Annotated[list[str], Form(media_type=_MULTIPART, max_length=100, description="Default: all.")] = [],  # noqa: B006
    year: Annotated[list[int], Form(media_type=_MULTIPART, max_length=100, description="2026 is 2026/27.")] = [],  # noqa: B006
) -> ImportProgress:
    """Start an update, from the rule pack's sources or the one that the service was started with."""
    with service.jobs.new(_KIND) as job:
        job.name = "Update"
        service.jobs.start(job, partial(importing.update, distributor, year, service.source))
    return ImportProgress.model_validate(job)


@router.get("/updates/{id}", name="update_progress", responses=documented(404))
@router.get("/imports/{id}", responses=documented(404))
def import_progress(id: JobId, service: RunningService) -> ImportProgress:
    """How far the import has got and, at the end, what became of each file."""
    return ImportProgress.model_validate(service.jobs.find(id, _KIND))


@router.get("/imported", response_model=list[HeldImport])
def list_imports(service: RunningService) -> Any:
    """Every file that was imported, newest first."""
    return imports.list_imports(workspace=service.workspace).rows


class ImportsRequest(StrictRequest):
    ids: list[str] = Field(min_length=1, max_length=MAX_ROWS)


@router.put("/imported/{state}", response_model=ChangedImports, responses=documented(400, 413, 415))
def set_imports(state: Literal["withdrawn", "in-use"], request: ImportsRequest, service: RunningService) -> Any:
    """Withdraw imports, or put withdrawn or superseded ones into use. Recorded decisions keep the data they had."""
    change = imports.withdraw_imports if state == "withdrawn" else imports.restore_imports
    return vars(change(request.ids, workspace=service.workspace))


@router.get("/distributors", response_model=list[Publisher])
def distributors(service: RunningService) -> Any:
    """Each distributor, with its own GSP group and where its workbooks are to be had."""
    return publishers(workspace=service.workspace)


@router.get("/schedules")
def list_schedules(service: RunningService) -> Holdings:
    """The schedules and Market Domain Data tables in use."""
    workspace = PinnedWorkspace(service.workspace)
    held, mdd = schedules.list_schedules(workspace=workspace), schedules.list_mdd(workspace=workspace)
    return Holdings.model_validate({"schedules": held.rows, "mdd": mdd.rows})


@router.get("/coverage", response_model=ListingModel)
def coverage(service: RunningService) -> Any:
    """Each distributor by charging year: what is held, and what `duos update` should find."""
    return vars(schedule_coverage(workspace=service.workspace))


@router.get("/schedules/{distributor}", response_model=ListingModel)
def show_schedule(
    distributor: Annotated[str, Path(max_length=100, examples=["17"])],
    service: RunningService,
    gsp_group: Annotated[
        str | None, Query(max_length=100, description="Needed where the distributor has several.")
    ] = None,
    on: Annotated[Day | None, Query(examples=[EXAMPLE_DAY], description="Default: today in the UK.")] = None,
    section: Annotated[str, Query(pattern=SECTION_PATTERN)] = "tariffs",
    sources: Annotated[bool, Query(description="Add where each row was printed.")] = False,
) -> Any:
    """One section of the schedule in force."""
    with blaming("distributor"):
        found = schedules.show_schedule(
            distributor, gsp_group, on, section=section, sources=sources, workspace=service.workspace
        )
    rows = [{name: _text(cell) for name, cell in row.items()} for row in found.rows]
    return vars(found) | {"rows": rows, "units": schedules.rate_units(found.columns)}


def _text(cell: object) -> str | None:
    return None if cell is None else f"{cell:f}" if isinstance(cell, Decimal) else str(cell)
