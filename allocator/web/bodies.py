"""Routes that read their bodies with care: within a limit, of the right type, and with nothing dropped in silence."""

import asyncio
import json
import re
import time
from collections.abc import Callable, Collection, Coroutine
from typing import Any, NoReturn

from fastapi import Depends, Request, Response, params
from fastapi.routing import APIRoute
from starlette.types import Message, Receive

from allocator.core.cells import quoted
from allocator.web.problems import Refusal
from allocator.web.service import service_of

_LEAST_BYTES_A_SECOND = 1000
_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")


class BodyRoute(APIRoute):
    """Takes a form with files if the endpoint declares one, and otherwise JSON."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()
        takes_files = self.body_field is not None and isinstance(self.body_field.field_info, params.Form)

        async def checked(request: Request) -> Response:
            if request.method not in ("POST", "PUT"):
                return await handle(request)
            service = await service_of(request)
            patience = service.limits.stalled_seconds
            if not takes_files:
                advice = "Send fewer rows, or upload a file."
                receive = _admitted(request, "application/json", service.limits.body_bytes, patience, advice)
                return await handle(_JsonRequest(request.scope, receive))
            advice = "Use the command line for a larger file."
            receive = _admitted(request, "multipart/form-data", service.limits.upload_bytes, patience, advice)
            with service.jobs.arriving():
                return await handle(Request(request.scope, receive))

        return checked


def form_of(single: Collection[str], repeated: Collection[str]) -> Any:
    """A dependency that refuses the misspelt and repeated fields that FastAPI would pass over."""

    async def check(request: Request) -> None:
        form = await request.form()
        for name in (name for name in form if name not in repeated):
            if name not in single:
                raise Refusal(422, "There is no such field.", name)
            if len(form.getlist(name)) > 1:
                raise Refusal(422, "It can be given only once.", name)

    return Depends(check)


def _admitted(request: Request, media_type: str, limit: int, patience: float, advice: str) -> Receive:
    """Refuses before reading where the length is declared, and else as soon as the limit is passed.

    Waiting spends `patience`, and bytes earn it back, so that a trickle cannot hold a place any more than a stall can.
    """
    too_large = Refusal(413, f"The request is over the limit of {limit:,} bytes. {advice}", "body")
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and int(declared[:30]) > limit:
        raise too_large
    if request.headers.get("content-type", "").partition(";")[0].strip().lower() != media_type:
        raise Refusal(415, f"Send the body as {media_type}.", "Content-Type")
    received, left, ended = 0, patience, False

    async def receive() -> Message:
        nonlocal received, left, ended
        if ended:
            return await request.receive()
        began = time.monotonic()
        try:
            async with asyncio.timeout(left):
                message = await request.receive()
        except TimeoutError:
            raise _stalled() from None
        size, ended = len(message.get("body", b"")), not message.get("more_body")
        received += size
        left = min(patience, left - (time.monotonic() - began) + size / _LEAST_BYTES_A_SECOND)
        if left < 0 and not ended:
            raise _stalled()
        if received > limit:
            raise too_large
        return message

    return receive


def _stalled() -> Refusal:
    return Refusal(408, "It stopped arriving, or came too slowly. Send it again.", "body", {"Connection": "close"})


class _JsonRequest(Request):
    async def json(self) -> Any:
        try:
            text = (await self.body()).decode("utf-8-sig")
            document = json.loads(text, object_pairs_hook=_object, parse_constant=_not_json)
            if _SURROGATE.search(text):
                # Half a character can be neither stored nor sent back.
                return json.loads(json.dumps(document, ensure_ascii=False).encode(errors="replace"))
        except UnicodeDecodeError:
            raise Refusal(400, "It is not UTF-8.", "body") from None
        except RecursionError:
            raise Refusal(400, "It is nested too deeply.", "body") from None
        except ValueError as error:
            raise Refusal(400, f"It is not valid JSON: {str(error).partition(';')[0]}.", "body") from None
        return document


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    found = dict(pairs)
    if len(found) < len(pairs) and (twice := [key for key, value in pairs if found[key] != value]):
        raise Refusal(400, f"One object has two different values for {quoted(twice[0])}.", "body")
    return found


def _not_json(word: str) -> NoReturn:
    raise ValueError(f"{word} is not a number. Use null for a blank")
