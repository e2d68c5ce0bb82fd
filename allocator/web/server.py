"""Listening."""

import socket
from collections.abc import Callable

import uvicorn

from allocator.api.workspace import Workspace
from allocator.core.errors import InputError
from allocator.web.access import Access
from allocator.web.app import create_app

_SHUTDOWN_SECONDS = 10


def serve(workspace: Workspace, access: Access, port: int, listening: Callable[[str], None]) -> None:
    """Runs until it is interrupted. Port 0 takes any that is free; `listening` is given the address."""
    app = create_app(workspace, access)
    with listen(access.host, port) as listener:
        host = f"[{access.host}]" if ":" in access.host else access.host
        listening(f"http://{host}:{listener.getsockname()[1]}/")
        config = uvicorn.Config(
            app,
            # An access log would copy MPANs out of the private trail.
            access_log=False,
            log_level="warning",
            server_header=False,
            proxy_headers=False,
            ws="none",
            lifespan="on",
            timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
        )
        uvicorn.Server(config).run([listener])


def listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        reason = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise InputError(f"Cannot listen on {host}, port {port}: {reason}. Try another --port or --host.") from None
    # Connections inherit this. Without it, an answer's body waits 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
