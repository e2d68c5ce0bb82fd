"""Files that are kept for any number of jobs, and how each is read."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, File, Form, UploadFile
from pydantic import Field, StrictBool
from starlette.concurrency import run_in_threadpool

from allocator.api.chosen_files import ChosenFile, Role
from allocator.api.models.requests import StrictRequest
from allocator.api.previews import Preview, first_preview, preview
from allocator.api.workspace import Workspace
from allocator.web.bodies import BodyRoute, form_of
from allocator.web.problems import documented
from allocator.web.requests import example
from allocator.web.service import RunningService, Service
from allocator.web.uploads import tasks
from allocator.web.uploads.jobs import JobId

router = APIRouter(prefix="/files", tags=["Kept files"], route_class=BodyRoute, responses=documented(404, 409))

EXAMPLE_FILE = {"id": "0" * 32, "kind": "portfolio", "columns": {"Site capacity": "mic_kva"}}
# A larger file is opened in a worker, and only its first rows are read.
_SMALL_BYTES = 5_000_000


class PreviewRequest(StrictRequest):
    model_config = example(file=EXAMPLE_FILE)

    file: ChosenFile
    remember: StrictBool = Field(default=False, description="Read later files with the same headers in this way.")


@router.post(
    "", status_code=201, dependencies=[form_of(("file",), ("kind",))], responses=documented(400, 413, 415, 429)
)
async def keep_file(
    service: RunningService,
    file: Annotated[UploadFile, File(description="A portfolio, consumption, an invoice or aggregated totals.")],
    kind: Annotated[list[Role] | None, Form(max_length=6, description="What it may be, the likeliest first.")] = None,
) -> Preview:
    """Keep a file, and say how it would be read. A file that cannot be used is kept too, with its `problem`."""
    await run_in_threadpool(service.kept.sweep)
    id = await run_in_threadpool(service.kept.add, file.file, file.filename)
    return await _looked_at(service, service.kept.path(id), partial(first_preview, id, kind or ["portfolio"]))


@router.post("/preview", responses=documented(400, 413, 415, 429))
async def preview_file(request: PreviewRequest, service: RunningService) -> Preview:
    """A kept file's first rows, and how it would be read with these choices. Nothing is recorded."""
    path = service.kept.path(request.file.id, request.file.name)
    return await _looked_at(service, path, partial(preview, request.file, remember=request.remember))


@router.delete("/{id}", status_code=204)
def remove_file(id: JobId, service: RunningService) -> None:
    """Delete a kept file, unless a kept check was made from it."""
    service.kept.remove(id)


async def _looked_at(service: Service, path: Path, look: Callable[[Path, bool, Workspace], Preview]) -> Preview:
    if path.stat().st_size <= _SMALL_BYTES:
        return await run_in_threadpool(look, path, True, service.workspace)
    return Preview.model_validate(await service.jobs.answer(partial(tasks.answer, partial(look, path, False))))
