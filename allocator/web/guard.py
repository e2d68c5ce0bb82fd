"""The checks that every request passes first, and the headers that every answer carries."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from allocator.web.access import Access
from allocator.web.problems import Refusal

PAGE_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
)
_HEADERS = {
    "content-security-policy": PAGE_POLICY,
    "x-content-type-options": "nosniff",
    "referrer-policy": "no-referrer",
    "cross-origin-resource-policy": "same-origin",
    "cross-origin-opener-policy": "same-origin",
    "cache-control": "no-store",
}
_OTHER_SITES = "Pages of other sites may not call this service."


class Guard:
    def __init__(self, app: ASGIApp, access: Access) -> None:
        self._app, self._access = app, access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        refusal = self._refusal(scope["path"], Headers(scope=scope))
        await (refusal.response() if refusal else self._app)(scope, receive, send_with_headers)

    def _refusal(self, path: str, headers: Headers) -> Refusal | None:
        host, origin = headers.get("host", ""), headers.get("origin")
        if not self._access.answers_to(host):
            return Refusal(403, "The service does not answer to that name. Start it with --allow-host NAME.", "Host")
        if origin is not None and not self._access.is_own_page(origin, host):
            return Refusal(403, _OTHER_SITES, "Origin")
        # The page and the API's description hold no data, and the page must load in order to ask for the token.
        if path in ("/", "/openapi.json") or path.startswith("/static/"):
            return None
        # A browser sends no Origin with a plain GET.
        if headers.get("sec-fetch-site") in ("cross-site", "same-site"):
            return Refusal(403, _OTHER_SITES, "Sec-Fetch-Site")
        if not self._access.admits(headers.get("authorization", "")):
            message = "The token is missing or wrong. Send it as 'Authorization: Bearer TOKEN'."
            return Refusal(401, message, "Authorization", {"WWW-Authenticate": "Bearer"})
        return None
