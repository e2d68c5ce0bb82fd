"""Who may call the service: the names that it answers to, and its token."""

import re
import socket
from dataclasses import dataclass, field
from hmac import compare_digest
from ipaddress import ip_address

from allocator.core.errors import InputError

SHORTEST_TOKEN = 16

_HOST = re.compile(r"(?:\[(?P<six>[0-9a-f:.]+)\]|(?P<name>[0-9a-z._-]+))(?::[0-9]{1,5})?")


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _is_address(host: str) -> bool:
    try:
        ip_address(host)
    except ValueError:
        return False
    return True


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
        return not is_loopback(self.host) and (_is_address(name) or name == socket.gethostname().lower())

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
