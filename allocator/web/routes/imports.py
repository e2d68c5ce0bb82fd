"""Importing uploaded workbooks and Market Domain Data."""

from functools import partial
from typing import Annotated

from fastapi import APIRouter, File, Form, UploadFile

from allocator.api.models.published import ImportedModel
from allocator.web.bodies import UploadRoute, form_of
from allocator.web.problems import documented
from allocator.web.service import RunningService
from allocator.web.uploads import tasks
from allocator.web.uploads.folders import keep_all
from allocator.web.uploads.progress import JobId, Progress

router = APIRouter(prefix="/imports", tags=["Published data"], route_class=UploadRoute)

_KIND = "import"
_FORM = form_of(("distributor", "gsp_group"), ("files",))


class ImportProgress(Progress):
    outcome: ImportedModel | None


@router.post("", status_code=202, dependencies=[_FORM], responses=documented(400, 413, 415, 429))
def upload_published_data(
    service: RunningService,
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
def import_progress(id: JobId, service: RunningService) -> ImportProgress:
    """How far the import has got and, at the end, what became of each file."""
    return ImportProgress.model_validate(service.jobs.find(id, _KIND))
