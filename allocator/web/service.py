"""What the routes share while the service runs, and how a request that is sent again is recorded once."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, TypeVar

from fastapi import Depends, Header, Request, Response
from pydantic import BaseModel

from allocator.api.pinned import PinnedWorkspace, once_for, run_once
from allocator.api.workspace import Workspace
from allocator.web.limits import Limits
from allocator.web.uploads.jobs import Jobs
from allocator.web.uploads.kept import Kept


@dataclass(frozen=True)
class Service:
    workspace: Workspace
    limits: Limits
    jobs: Jobs
    # Where an update looks, in place of the rule pack's sources. No request can name one.
    source: str | None = None

    @property
    def kept(self) -> Kept:
        return Kept(self.workspace)


# Async only so that FastAPI does not hand it to a thread.
async def service_of(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


RunningService = Annotated[Service, Depends(service_of)]


REPLAYED = "Idempotent-Replayed"

T = TypeVar("T")
Key = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        min_length=1,
        max_length=255,
        description=f"Send the same request again under the same key for the same answer, marked `{REPLAYED}: true`.",
    ),
]


def recorded_once(
    service: Service, key: str | None, request: BaseModel, response: Response, job: Callable[[PinnedWorkspace], T]
) -> T:
    answer, repeated = run_once(service.workspace, once_for(key, request), job)
    if repeated:
        response.headers[REPLAYED] = "true"
    return answer
