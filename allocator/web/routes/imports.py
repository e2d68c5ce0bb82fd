"""Importing uploaded workbooks and Market Domain Data."""

from datetime import date
from functools import partial
from typing import Annotated

from fastapi import APIRouter, File, Form, UploadFile
from pydantic import BaseModel, Field

from allocator.web.bodies import UploadRoute, form_of
from allocator.web.problems import documented
from allocator.web.service import Served
from allocator.web.uploads import tasks
from allocator.web.uploads.folders import keep_all
from allocator.web.uploads.progress import JobId, Progress

router = APIRouter(prefix="/imports", tags=["Published data"], route_class=UploadRoute)

_KIND = "import"
_FORM = form_of(("distributor", "gsp_group"), ("files",))


class ImportedFile(BaseModel):
    file: str
    state: str = Field(description="added, supersedes, older, unchanged, skipped or refused.")
    distributor: str | None
    gsp_group: str | None
    effective_from: date | None
    table: str | None
    warnings: int
    detail: str | None


class ImportWarning(BaseModel):
    file: str
    kind: str
    place: str | None
    problem: str


class Imported(BaseModel):
    summary: str
    files: list[ImportedFile]
    warnings: list[ImportWarning] = Field(description="The first 500 of the publishers' mistakes.")


class ImportProgress(Progress):
    outcome: Imported | None


@router.post("", status_code=202, dependencies=[_FORM], responses=documented(400, 413, 415, 429))
def upload_published_data(
    service: Served,
    files: Annotated[list[UploadFile], File(description="Workbooks, MDD tables, and zips of them.")],
    distributor: Annotated[str | None, Form(max_length=100, description="Where a workbook does not say.")] = None,
    gsp_group: Annotated[str | None, Form(max_length=100, description="Where a workbook does not say.")] = None,
) -> ImportProgress:
    """Start an import. It takes effect all at once, when it ends."""
    with service.jobs.new(_KIND) as job:
        kept = keep_all(files, job.folder)
        job.name = kept[0].name if len(kept) == 1 else f"{len(kept):,} files"
        service.jobs.start(job, partial(tasks.import_files, kept, distributor, gsp_group))
    return ImportProgress.model_validate(job)


@router.get("/{id}", responses=documented(404))
def import_progress(id: JobId, service: Served) -> ImportProgress:
    """How far the import has got and, at the end, what became of each file."""
    return ImportProgress.model_validate(service.jobs.find(id, _KIND))
