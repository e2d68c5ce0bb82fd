"""The charging data that is held, and what an import did."""

from datetime import date
from typing import Literal

from pydantic import BaseModel, Field

from allocator.api.importing import Imported
from allocator.api.models.deriving import described, model_of
from allocator.api.schedules import Listing


class Held(BaseModel):
    distributor: str
    name: str | None
    gsp_group: str
    effective_from: date
    effective_to: date
    status: str
    origin: Literal["imported", "rule pack"]
    source: str


class MddTable(BaseModel):
    table: str
    version: int | None
    rows: int
    extract: bool
    source: str
    imported_at: str


class Holdings(BaseModel):
    schedules: list[Held]
    mdd: list[MddTable]


class ImportedFile(BaseModel):
    file: str
    state: str = Field(description="added, supersedes, older, unchanged, skipped or refused.")
    distributor: str | None
    gsp_group: str | None
    effective_from: date | None
    table: str | None
    warnings: int
    detail: str | None


class ImportWarning(BaseModel):
    file: str
    kind: str
    place: str | None
    problem: str


ListingModel = model_of(
    Listing,
    rows=described(list[dict[str, str | None]], "Figures are text, with the publisher's digits."),
    warnings="Doubts about the figures.",
    errors=None,
)
ImportedModel = model_of(
    Imported,
    summary=str,
    files=list[ImportedFile],
    warnings=described(list[ImportWarning], "The first 500 of the publishers' mistakes."),
)
