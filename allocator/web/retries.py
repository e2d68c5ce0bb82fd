"""Idempotency keys: a caller may send a request again, and it is recorded once."""

from collections.abc import Callable
from typing import Annotated, TypeVar

from fastapi import Header, Response
from pydantic import BaseModel

from allocator.api.pinned import PinnedWorkspace, once_for, run_once
from allocator.web.service import Service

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
