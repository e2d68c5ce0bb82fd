"""The page's work in hand. It is kept in the data folder, since a browser's own storage is lost with the port."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import fastapi
from fastapi import APIRouter, Response
from pydantic import Field

from allocator.api.models.requests import StrictRequest
from allocator.api.output import write_document
from allocator.web.bodies import BodyRoute
from allocator.web.problems import documented
from allocator.web.service import RunningService, Service

router = APIRouter(prefix="/kept", tags=["Service"], route_class=BodyRoute)

Browser = Annotated[str, fastapi.Path(pattern="^[0-9a-f]{32}$", description="Chosen at random by each browser.")]
Name = Annotated[str, fastapi.Path(pattern="^[a-z][a-z-]{0,39}$", examples=["mpan"])]


class Work(StrictRequest):
    value: Any = Field(description="Any JSON.")


def _folder(service: Service, browser: str) -> Path:
    return service.workspace.home / "page" / browser


@router.get("/{browser}")
def kept_work(browser: Browser, service: RunningService) -> dict[str, Any]:
    """What the page has kept for one browser, by name."""
    found = {}
    for file in _folder(service, browser).glob("work-*.json"):
        # A damaged draft must not stop the page from starting.
        with suppress(ValueError):
            found[file.stem.removeprefix("work-")] = json.loads(file.read_bytes())
    return found


@router.put("/{browser}/{name}", status_code=204, response_class=Response, responses=documented(400, 413, 415))
def keep_work(browser: Browser, name: Name, work: Work, service: RunningService) -> None:
    """Keep a form's contents, in place of the last. Nothing is decided or recorded."""
    folder = _folder(service, browser)
    for each in (folder.parent, folder):
        each.mkdir(mode=0o700, exist_ok=True)
    write_document(folder / f"work-{name}.json", json.dumps(work.value))
