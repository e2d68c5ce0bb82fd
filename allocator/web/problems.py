"""Every answer that is not a result has one shape, which names the field at fault."""

import json
import logging
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException

from allocator.api.common import AuditError, KeyReusedError, NotFoundError
from allocator.api.rows import RowError
from allocator.core.errors import DuosError, InputError

Headers = Mapping[str, str] | None

_MOST_FAULTS = 20
_LONGEST = 2_000
_MEANINGS = {
    400: "The body cannot be parsed.",
    401: "The service has a token, and it was not given.",
    403: "The Host or the Origin is not the service's own.",
    404: "There is no such thing.",
    408: "The body stopped arriving.",
    409: "The idempotency key was used for another request, or the upload is not ready.",
    413: "The body is over its limit.",
    415: "The body is not of the type that the route takes.",
    422: "A field cannot be used.",
    429: "Too many uploads are in hand.",
    503: "The audit trail, the imported data or the rule pack cannot be used. Nothing was decided.",
}


class Fault(BaseModel):
    field: str = Field(description="A field of the body, a parameter or a header.", examples=["rows[0].mic_kva"])
    message: str


class Problem(BaseModel):
    detail: str = Field(description="All that is wrong, for a person.", examples=["on: 'June' is not a date."])
    errors: list[Fault]


def documented(*statuses: int) -> dict[int | str, dict[str, Any]]:
    # Whatever takes a body can time out on it.
    statuses += (408,) * (413 in statuses)
    return {status: {"model": Problem, "description": _MEANINGS[status]} for status in statuses}


class Refusal(HTTPException):
    def __init__(self, status: int, message: str, field: str | None = None, headers: Headers = None) -> None:
        super().__init__(status, message, headers)
        self.field = field

    def response(self) -> Response:
        return _response(self.status_code, [(self.field, self.detail)], self.headers)


@contextmanager
def blaming(field: str) -> Iterator[None]:
    """Bad input met inside is this field's fault."""
    try:
        yield
    except RowError as error:
        raise Refusal(422, str(error), f"{field}[{error.index}]") from None
    except InputError as error:
        raise Refusal(422, str(error), field) from None


def handle_problems(app: FastAPI) -> None:
    for kind in (HTTPException, RequestValidationError, DuosError, AuditError, OSError, Exception):
        app.add_exception_handler(kind, _answer)


async def _answer(request: Request, error: Exception) -> Response:
    match error:
        case HTTPException():
            return _response(error.status_code, [(getattr(error, "field", None), error.detail)], error.headers)
        case RequestValidationError():
            return _response(422, [_fault(each) for each in error.errors()[:_MOST_FAULTS]])
        case KeyReusedError():
            return _response(409, [("Idempotency-Key", str(error))])
        case NotFoundError():
            return _response(404, [(None, str(error))])
        case InputError():
            return _response(422, [(None, str(error))])
        case DuosError() | AuditError() | OSError():
            logging.getLogger("uvicorn.error").error("%a", str(error))
            return _response(503, [(None, getattr(error, "strerror", None) or str(error))])
    return _response(500, [(None, "The service failed. Its log has the cause.")])


def _fault(error: Mapping[str, Any]) -> tuple[str, str]:
    source, *path = error["loc"]
    field = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path).removeprefix(".")
    message = "There is no such field." if error["type"] == "extra_forbidden" else error["msg"]
    return field or source, message.removeprefix("Value error, ").removesuffix(".") + "."


def _response(status: int, faults: Sequence[tuple[str | None, str]], headers: Headers = None) -> Response:
    cut = [(field and field[:200], message[:_LONGEST]) for field, message in faults]
    problem = {
        "detail": " ".join(f"{field}: {message}" if field else message for field, message in cut),
        "errors": [{"field": field, "message": message} for field, message in cut if field],
    }
    return Response(json.dumps(problem), status, headers, "application/json")
