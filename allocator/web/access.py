"""Who may call the service: the checks that every request passes first, and the headers of every answer."""

import re
import socket
from dataclasses import dataclass, field
from hmac import compare_digest
from ipaddress import IPv4Address, IPv6Address, ip_address

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from allocator.core.errors import InputError
from allocator.web.problems import Refusal

SHORTEST_TOKEN = 16

_HOST = re.compile(r"(?:\[(?P<six>[0-9a-f:.]+)\]|(?P<name>[0-9a-z._-]+))(?::[0-9]{1,5})?")


def _address(host: str) -> IPv4Address | IPv6Address | None:
    try:
        return ip_address(host)
    except ValueError:
        return None


def is_loopback(host: str) -> bool:
    address = _address(host)
    return address.is_loopback if address else host.lower() == "localhost"


@dataclass(frozen=True)
class Access:
    """Raises InputError for any setting that would let another machine in without a token."""

    host: str = "127.0.0.1"
    token: str | None = field(default=None, repr=False)
    # Further names for the service, such as a proxy's.
    names: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.token is not None and not re.fullmatch(f"[!-~]{{{SHORTEST_TOKEN},}}", self.token):
            raise InputError(f"A token is at least {SHORTEST_TOKEN} ASCII characters, with no spaces.")
        for name in self.names:
            if not re.fullmatch(r"[0-9A-Za-z._-]+", name):
                raise InputError(f"--allow-host takes a name such as duos.example.org, with no port, not '{name}'.")
        outside = [name for name in (self.host, *self.names) if not is_loopback(name)]
        if outside and self.token is None:
            raise InputError(
                f"Other machines could reach the service as '{outside[0]}', so it needs a token. "
                "Set DUOS_TOKEN, or name a file that holds one with --token-file."
            )

    def answers_to(self, host_header: str) -> bool:
        """A foreign name here is a page that has pointed its own domain at this machine."""
        found = _HOST.fullmatch(host_header.lower())
        if not found:
            return False
        name = found["six"] or found["name"]
        if is_loopback(name) or name in (each.lower() for each in (self.host, *self.names)):
            return True
        return not is_loopback(self.host) and (_address(name) is not None or name == socket.gethostname().lower())

    def is_own_page(self, origin: str, host_header: str) -> bool:
        scheme, _, authority = origin.lower().partition("://")
        # A proxy may pass on its own Host, and end the TLS.
        known = (host_header.lower(), *(name.lower() for name in self.names))
        return scheme in ("http", "https") and authority in known

    def admits(self, authorization: str) -> bool:
        if self.token is None:
            return True
        scheme, _, given = authorization.partition(" ")
        return scheme.lower() == "bearer" and compare_digest(given.strip().encode(), self.token.encode())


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
