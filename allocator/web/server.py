"""The application, with its routes, its page and its guard, and the socket that serves it."""

import mimetypes
import socket
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from pathlib import Path

import uvicorn
from fastapi import FastAPI
from fastapi.responses import FileResponse, HTMLResponse
from fastapi.staticfiles import StaticFiles

from allocator.api.models.published import plain_words, portfolio_columns
from allocator.api.workspace import Workspace
from allocator.core.errors import InputError
from allocator.core.version import __version__
from allocator.web import openapi
from allocator.web.access import Access, Guard
from allocator.web.limits import Limits
from allocator.web.problems import documented, handle_problems
from allocator.web.routes import (
    audit,
    bands,
    cases,
    decisions,
    disputes,
    evidence,
    files,
    health,
    kept,
    money,
    policy,
    portfolios,
    pricing_jobs,
    published,
    rules,
)
from allocator.web.service import Service
from allocator.web.uploads.jobs import Jobs
from allocator.web.wording import Wording

# Windows may have been told that scripts are plain text, which browsers refuse to run.
mimetypes.add_type("text/javascript", ".js")

STATIC = Path(__file__).parent / "static"
_SHUTDOWN_SECONDS = 10


def create_app(
    workspace: Workspace, access: Access | None = None, limits: Limits | None = None, source: str | None = None
) -> FastAPI:
    limits = limits or Limits()
    service = Service(workspace, limits, Jobs(workspace, limits), source)
    # A faulty pack or store stops the start, and not the first caller.
    workspace.allocator()

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        with service.jobs.running():
            service.kept.sweep()
            yield

    # FastAPI's own documentation pages load their scripts from another site.
    app = FastAPI(
        title="duos",
        version=__version__,
        description=openapi.DESCRIPTION,
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        lifespan=lifespan,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.service = service
    # In the order of the OpenAPI document.
    jobs = (decisions, money, disputes, cases, files, portfolios, bands, pricing_jobs, policy)
    for routes in (*jobs, published, rules, audit, evidence, kept, health):
        app.include_router(routes.router, prefix="/api", responses=documented(401, 403, 422, 503))

    @app.get("/", response_class=HTMLResponse, tags=["Service"])
    def page() -> FileResponse:
        """The web page."""
        return FileResponse(STATIC / "index.html")

    app.mount("/static", StaticFiles(directory=STATIC))
    app.add_middleware(Wording, plain=plain_words(workspace))
    app.add_middleware(Guard, access=access or Access())
    handle_problems(app)
    openapi.describe(app, portfolio_columns(workspace))
    return app


def serve(
    workspace: Workspace, access: Access, port: int, listening: Callable[[str], None], source: str | None = None
) -> None:
    """Runs until it is interrupted. Port 0 takes any that is free; `listening` is given the address."""
    app = create_app(workspace, access, source=source)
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
