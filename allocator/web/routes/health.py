"""Whether the service can work, and within what limits."""

from dataclasses import asdict
from datetime import date
from typing import Literal

from fastapi import APIRouter
from pydantic import BaseModel, Field

from allocator.api.audit import loss_warnings
from allocator.api.imports import data_stamp
from allocator.core.days import today
from allocator.core.version import __version__
from allocator.web import limits
from allocator.web.service import RunningService

router = APIRouter(tags=["Service"])


class Health(BaseModel):
    status: Literal["ok"] = "ok"
    version: str
    today: date = Field(description="In the UK: the day that requests default to.")
    rule_pack: str = Field(description="Its SHA-256.")
    imported: list[str] = Field(description="The imported data, in a few lines.")
    stamp: str = Field(description="Changes whenever the rules, the imported data or the LLFC policy do.")
    runs: int = Field(description="In the audit trail.")
    head: str = Field(description="The audit trail's head hash.")
    warnings: list[str] = Field(description="What the audit trail is known to have lost.")
    limits: dict[str, int]


@router.get("/health")
def health(service: RunningService) -> Health:
    """Answers 503 if the audit trail or the imported data cannot be read."""
    head = service.workspace.trail.head()
    rows = {"rows": limits.MAX_ROWS, "history_rows": limits.MAX_HISTORY_ROWS, "readings": limits.MAX_READINGS}
    return Health(
        version=__version__,
        today=today(),
        rule_pack=service.workspace.pack.files.digest,
        imported=list(service.workspace.library().versions),
        stamp=data_stamp(service.workspace),
        runs=head.runs,
        head=head.hash,
        warnings=loss_warnings(service.workspace),
        limits=asdict(service.limits) | rows,
    )
