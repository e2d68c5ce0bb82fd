"""What the routes share while the service runs."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Request

from allocator.api.workspace import Workspace
from allocator.web.limits import Limits
from allocator.web.uploads.jobs import Jobs


@dataclass(frozen=True)
class Service:
    workspace: Workspace
    limits: Limits
    jobs: Jobs


# Async only so that FastAPI does not hand it to a thread.
async def service_of(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


RunningService = Annotated[Service, Depends(service_of)]
