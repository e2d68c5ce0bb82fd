"""Answers in the page's words, for a request that prefers them. Every other caller gets them as they are recorded."""

import json
from collections.abc import Callable
from typing import Any

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

PREFERENCE = "wording=plain"

# The fields that hold our sentences: as text, as a list of them, or as one for each of some other fields.
_PROSE = frozenset(
    {"advice", "answer", "because", "cause", "detail", "doubt", "error", "lacking", "limits", "means", "message"}
    | {"notes", "outcome", "problem", "question", "reason", "remedy", "says", "summary", "text", "warnings", "words"}
    | {"applies_when_in_words", "then_in_words", "when_in_words", "yearly_note"}
)
# Those that hold what a user typed or what was stored, at whatever depth.
_VERBATIM = frozenset({"case", "documents", "fields", "record", "rows"})


def reworded(value: Any, plain: Callable[[str], str], key: str = "") -> Any:
    if key in _VERBATIM:
        return value
    if isinstance(value, dict):
        return {name: reworded(each, plain, key if key == "notes" else name) for name, each in value.items()}
    if isinstance(value, list):
        return [reworded(each, plain, key) for each in value]
    return plain(value) if key in _PROSE and isinstance(value, str) else value


class Wording:
    def __init__(self, app: ASGIApp, plain: Callable[[str], str]) -> None:
        self._app, self._plain = app, plain

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or PREFERENCE not in Headers(scope=scope).get("prefer", ""):
            await self._app(scope, receive, send)
            return
        start: Message = {}
        body = bytearray()

        async def send_reworded(message: Message) -> None:
            if message["type"] == "http.response.start" and _is_answer(Headers(scope=message)):
                start.update(message)
            elif not start:
                await send(message)
            else:
                body.extend(message.get("body", b""))
                if not message.get("more_body"):
                    content = json.dumps(reworded(json.loads(body), self._plain)).encode() if body else b""
                    MutableHeaders(scope=start)["content-length"] = str(len(content))
                    await send(start)
                    await send({"type": "http.response.body", "body": content})

        await self._app(scope, receive, send_reworded)


def _is_answer(headers: Headers) -> bool:
    """A download is left as it is."""
    return headers.get("content-type") == "application/json" and "content-disposition" not in headers
