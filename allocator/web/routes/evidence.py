"""Bundles of evidence: exporting one, and checking one that someone has sent."""

from base64 import b64encode
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Annotated, Any

from fastapi import APIRouter, File, Form, UploadFile
from pydantic import Field

from allocator.api import audit
from allocator.api.models.audit import CheckedBundle, Exported
from allocator.api.models.requests import StrictRequest
from allocator.api.workspace import Workspace
from allocator.core.errors import InputError
from allocator.core.interruption import temporary_folder
from allocator.web.bodies import BodyRoute, form_of
from allocator.web.limits import MAX_HISTORY_ROWS, MAX_PAGE
from allocator.web.problems import documented
from allocator.web.requests import EXAMPLE_ROW, Day, ValidMpan, example
from allocator.web.service import RunningService
from allocator.web.uploads.folders import keep_all, without_folders
from allocator.web.uploads.jobs import JobId, Progress
from allocator.web.uploads.worker import Notify

router = APIRouter(prefix="/audit", tags=["Audit trail"], route_class=BodyRoute)

_KIND = "bundle"
_FORM = form_of(("file", "head", "signer"), ())


class ExportRequest(StrictRequest):
    model_config = example(mpans=[EXAMPLE_ROW["mpan"]])

    mpans: list[ValidMpan] = Field(min_length=1, max_length=MAX_HISTORY_ROWS)
    first: Day | None = Field(default=None, description="The earliest day decided for.")
    last: Day | None = None


@router.post("/exports", response_model=Exported, responses=documented(400, 404, 413, 415))
def export_evidence(request: ExportRequest, service: RunningService) -> Any:
    """Some MPANs' decisions, with the rules and data behind them, as a bundle. The export is recorded."""
    cores = list(dict.fromkeys(map(audit.core_of, request.mpans)))
    name = f"evidence-{cores[0]}.zip" if len(cores) == 1 else "evidence.zip"
    with temporary_folder(service.workspace.home) as folder:
        out, days = Path(folder, name), audit.Search(first=request.first, last=request.last)
        exported = audit.export_evidence(cores, out, days, workspace=service.workspace)
        return exported | {"file": name, "base64": b64encode(out.read_bytes()).decode()}


class BundleProgress(Progress):
    outcome: CheckedBundle | None


@router.post("/bundles", status_code=202, dependencies=[_FORM], responses=documented(400, 413, 415, 429))
def upload_bundle(
    service: RunningService,
    file: Annotated[UploadFile, File()],
    head: Annotated[str | None, Form(pattern="^[0-9a-fA-F]{64}$", description="As its sender gave it.")] = None,
    signer: Annotated[str | None, Form(max_length=200, description="The fingerprint of its sender's key.")] = None,
) -> BundleProgress:
    """Start to verify and replay a bundle. Nothing is recorded or imported."""
    with service.jobs.new(_KIND) as job:
        (kept,) = keep_all([file], job.folder)
        job.name = kept.name
        service.jobs.start(job, partial(_check, kept, head, signer))
    return BundleProgress.model_validate(job)


@router.get("/bundles/{id}", responses=documented(404))
def bundle_progress(id: JobId, service: RunningService) -> BundleProgress:
    """How far the check has got and, at the end, what it found."""
    return BundleProgress.model_validate(service.jobs.find(id, _KIND))


def _check(
    bundle: Path, head: str | None, signer: str | None, workspace: Workspace, folder: Path, notify: Notify
) -> None:
    notify(stage="Checking the hashes")
    found = audit.verify_bundle(bundle, head, signer=signer)
    for problem in found["problems"]:
        problem["message"] = without_folders(problem["message"], folder)
    if found["ok"]:
        notify(stage="Deciding again")
        found["listed"] = list(islice(audit.each_listed(audit.Search(), bundle=bundle), MAX_PAGE))
        try:
            replayed = audit.replay(None, bundle=bundle, workspace=workspace)
            found["replay"] = {"same": replayed.same, **replayed.to_dict()}
        except InputError as error:
            found["warnings"] = [without_folders(str(error), folder)]
    notify(outcome=found)
