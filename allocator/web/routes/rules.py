"""The rule book, and the columns that its rules read."""

from datetime import date
from functools import lru_cache
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Response

from allocator.api.models.published import Column, FindingKind, FoundInBook, RuleBook, finding_kinds, portfolio_columns
from allocator.api.rules import rule_book, search_book
from allocator.api.template import template_bytes
from allocator.api.workspace import Workspace
from allocator.web import downloads
from allocator.web.requests import Day
from allocator.web.service import RunningService

router = APIRouter(tags=["Rules"])


@router.get("/rules")
def rules(
    service: RunningService,
    on: Annotated[Day | None, Query(description="Give each parameter its value on this day.")] = None,
) -> RuleBook:
    """Every rule with its source, and each statement's paragraphs with the rules that implement them."""
    return RuleBook.model_validate(_book(service.workspace, on))


@router.get("/rules/search", response_model=FoundInBook)
def search_rules(
    service: RunningService, q: Annotated[str, Query(max_length=300, examples=["SHEPD 2025, 2.20"])] = ""
) -> Any:
    """The parts of the rule book that answer some words, a citation or a day."""
    return search_book(_book(service.workspace, None), q)


@lru_cache(maxsize=8)
def _book(workspace: Workspace, on: date | None) -> dict[str, Any]:
    return rule_book(on=on, workspace=workspace)


@router.get("/columns")
def columns(service: RunningService) -> list[Column]:
    """The columns that a row may have."""
    return portfolio_columns(service.workspace)


@router.get("/findings")
def findings(service: RunningService) -> list[FindingKind]:
    """Each finding's code, in words."""
    return finding_kinds(service.workspace)


@router.get("/template", response_class=Response, responses=downloads.documented("xlsx", "csv"))
def template(service: RunningService, format: Literal["xlsx", "csv"] = "xlsx") -> Response:
    """An empty portfolio to fill in."""
    return downloads.content(template_bytes(f".{format}", workspace=service.workspace), f"portfolio.{format}")
