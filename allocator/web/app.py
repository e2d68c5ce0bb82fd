"""The application: its routes, its page and its guard."""

import mimetypes
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

from fastapi import FastAPI
from fastapi.responses import FileResponse, HTMLResponse
from fastapi.staticfiles import StaticFiles

from allocator.api.models.rules import portfolio_columns
from allocator.api.workspace import Workspace
from allocator.core.version import __version__
from allocator.web import openapi
from allocator.web.access import Access, Guard
from allocator.web.limits import Limits
from allocator.web.problems import documented, handle_problems
from allocator.web.routes import audit, decisions, health, money, portfolios, published, rules
from allocator.web.service import Service
from allocator.web.uploads.jobs import Jobs

# Windows may have been told that scripts are plain text, which browsers refuse to run.
mimetypes.add_type("text/javascript", ".js")

STATIC = Path(__file__).parent / "static"


def create_app(workspace: Workspace, access: Access | None = None, limits: Limits | None = None) -> FastAPI:
    limits = limits or Limits()
    service = Service(workspace, limits, Jobs(workspace, limits))
    # A faulty pack or store stops the start, and not the first caller.
    workspace.allocator()

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        with service.jobs.running():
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
    for routes in (decisions, money, portfolios, published, rules, audit, health):
        app.include_router(routes.router, prefix="/api", responses=documented(401, 403, 422, 503))

    @app.get("/", response_class=HTMLResponse, tags=["Service"])
    def page() -> FileResponse:
        """The web page."""
        return FileResponse(STATIC / "index.html")

    app.mount("/static", StaticFiles(directory=STATIC))
    app.add_middleware(Guard, access=access or Access())
    handle_problems(app)
    openapi.describe(app, portfolio_columns(workspace))
    return app
